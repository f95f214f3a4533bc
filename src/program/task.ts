/**
 * Long work that can be paused. It yields after every few milliseconds' worth of work, counted in steps
 * and never by the clock, so that whoever drives it can look at the time, draw progress or give up.
 */
export type Task<Result = void> = Generator<undefined, Result, undefined>;

const ITEMS_PER_SLICE = 4096;
const ITEMS_PER_LONG_SLICE = 32_768;
export const LITERALS_PER_SLICE = 8192;

/** Covers `from` up to `to` in slices, with a pause between them. The hot loop stays a plain function. */
export function* inSlices(from: number, to: number, work: (from: number, to: number) => void): Task {
  for (let start = from; start < to; start += ITEMS_PER_SLICE) {
    if (start > from) yield;
    work(start, Math.min(to, start + ITEMS_PER_SLICE));
  }
}

/** As `inSlices` from 0, for a few instructions an item. It also pauses after a long last slice, as such passes come in rows. */
export function* inLongSlices(count: number, work: (from: number, to: number) => void): Task {
  for (let start = 0; start < count; start += ITEMS_PER_LONG_SLICE) {
    work(start, Math.min(count, start + ITEMS_PER_LONG_SLICE));
    if (count > ITEMS_PER_SLICE) yield;
  }
}

/** As `inSlices`, for items of very different sizes. `work` does one, and returns how many literals that took. */
export function* inWeighedSlices(from: number, to: number, work: (item: number) => number): Task {
  for (let next = workOnSlice(from, to, work); next < to; next = workOnSlice(next, to, work)) yield;
}

function workOnSlice(from: number, to: number, work: (item: number) => number): number {
  let item = from;
  for (let left = LITERALS_PER_SLICE; item < to && left > 0; item++) left -= 1 + work(item);
  return item;
}

/** Runs a task to its end without pausing. */
export function finish<Result>(task: Task<Result>): Result {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}
