import type { Task } from "../arrays/task.ts";
import { TandemError } from "../program/diagnostics.ts";

/** A `Task` that may also yield a promise, and then goes on once that is settled. */
export type Job<Result = void, Event = never> = Generator<
  Event | Promise<void> | undefined,
  Result,
  undefined
>;

/** `await`, inside a job. */
export function* wait<Value>(value: Value | PromiseLike<Value>): Job<Value> {
  if (typeof (value as PromiseLike<Value> | undefined)?.then !== "function") return value as Value;
  let settled: (() => Value) | undefined;
  yield Promise.resolve(value).then(
    (result) => {
      settled = () => result;
    },
    (error: unknown) => {
      settled = () => {
        throw error;
      };
    },
  );
  return (settled as () => Value)();
}

export interface DriverOptions {
  readonly signal?: AbortSignal;
  /** In seconds from now, 0 for none. */
  readonly timeLimit?: number;
  /** Called each time before the event loop gets a turn, with the seconds since the start. */
  readonly onPause?: (seconds: number) => void;
}

/** When the event loop last had a turn. Calls that follow each other closely share one. */
export interface Pace {
  lastTurn: number;
}

const SLICE_MILLISECONDS = 10;
/** How V8 says that an array, a string or a map cannot grow. */
const ALLOCATION_FAILURE =
  /allocation failed|Invalid (typed array|array buffer|string|array) length|maximum size exceeded|create a string longer/i;
const QUICK_MILLISECONDS = 0.5;
const LONGEST_STRIDE = 32;
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Runs jobs in slices of time, with a turn for the event loop between them. An abort rejects. The time limit
 * and `interrupt` drop the job instead, which then gives `undefined`.
 */
export class Driver {
  stopped: "time" | "interrupt" | undefined;
  private readonly start = performance.now();
  private deadline: number;
  private mayDrop = true;
  private wake: (() => void) | undefined;

  constructor(
    private readonly options: DriverOptions,
    private readonly pace: Pace = { lastTurn: performance.now() },
  ) {
    this.deadline = options.timeLimit ? this.start + 1000 * options.timeLimit : Infinity;
  }

  interrupt(): void {
    this.stopped ??= "interrupt";
    this.wake?.();
  }

  /** Lets further jobs run, whatever the time, to present what was found. */
  liftLimit(): void {
    this.deadline = Infinity;
    this.stopped = undefined;
  }

  /** For a part of a job that only an abort may cut short. */
  *undivided<Result>(task: Task<Result>): Task<Result> {
    this.mayDrop = false;
    try {
      return yield* task;
    } finally {
      this.mayDrop = true;
    }
  }

  async run<Result>(job: Job<Result>): Promise<Result | undefined> {
    return (await this.next(job)).value;
  }

  /** Runs a job up to its next event, or its end. */
  async next<Result, Event>(job: Job<Result, Event>): Promise<IteratorResult<Event, Result | undefined>> {
    const { signal, onPause } = this.options;
    let suspended = false;
    try {
      for (let pending: Promise<void> | undefined; ; ) {
        const now = performance.now();
        const due = now - this.pace.lastTurn >= SLICE_MILLISECONDS;
        if (due || pending) onPause?.((now - this.start) / 1000);
        if (pending) await this.settle(pending);
        if (due) {
          await eventLoopTurn();
          this.pace.lastTurn = performance.now();
        }
        if (signal?.aborted) throw signal.reason;
        if (now >= this.deadline) this.stopped ??= "time";
        if (this.stopped && this.mayDrop) return { done: true, value: undefined };

        const step = advance(job);
        pending = step.value instanceof Promise && !step.done ? step.value : undefined;
        if (step.done || (step.value !== undefined && !pending)) {
          suspended = true;
          return step as IteratorResult<Event, Result>;
        }
      }
    } finally {
      if (!suspended) job.return(undefined as Result);
    }
  }

  /** Waits for a promise, but not past an abort, an interrupt or the deadline. */
  private async settle(pending: Promise<void>): Promise<void> {
    const { signal } = this.options;
    if (signal?.aborted || this.stopped) return;
    const woken = new Promise<void>((resolve) => {
      this.wake = () => resolve();
    });
    const wake = this.wake as () => void;
    const timeUp = (): void => {
      this.stopped ??= "time";
      wake();
    };
    const remaining = this.deadline - performance.now();
    const timer = remaining < LONGEST_TIMER ? setTimeout(timeUp, Math.max(0, remaining)) : undefined;
    signal?.addEventListener("abort", wake);
    try {
      await Promise.race([pending, woken]);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
    }
  }
}

function advance<Step, Result>(job: Generator<Step, Result, undefined>): IteratorResult<Step, Result> {
  try {
    return job.next();
  } catch (error) {
    if (error instanceof TandemError || !ALLOCATION_FAILURE.test(String(error))) throw error;
    throw new TandemError(
      [{ severity: "error", message: `out of memory: ${(error as Error).message}` }],
      "memory",
    );
  }
}

/** Thins out the pauses between events that come by the million, since a pause costs more than such an event. */
export class Throttle {
  private stride = 1;
  private left = 1;
  private last = 0;

  isDue(): boolean {
    if (--this.left > 0) return false;
    const now = performance.now();
    this.stride = now - this.last < QUICK_MILLISECONDS ? Math.min(LONGEST_STRIDE, 2 * this.stride) : 1;
    this.left = this.stride;
    this.last = now;
    return true;
  }
}

/** Browsers delay nested timers by 4 ms, and by a second in a hidden tab. A message has no such delay. */
export function eventLoopTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      // Work that began in an I/O callback gets its first immediate before any timer.
      setImmediate(() => setImmediate(resolve));
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
