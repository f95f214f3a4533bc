import { IntList, withRoom } from "../support/lists.ts";

const NEXT = 0;
export const COPIES = 1;
export const SIZE = 2;
export const LITERALS = 3;

/** The same for any order of the literals. */
function hashOf(literals: Int32Array, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) {
    const mixed = Math.imul(literals[i], 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash ^ (hash >>> 16);
}

/**
 * Clauses of two or more literals, which can be found by their literals. They lie back to back in `data`, and a clause is
 * its offset, which is never 0:
 *
 *     [ the next clause of its bucket | how often it was added and not deleted | size | literals ... ]
 *
 * The first two literals are watched.
 */
export class ClauseSet {
  data = IntList.of([0]);
  /** By literal: [ another literal of the clause | the clause, or -1 if it has just these two ] for each watch. */
  readonly watches: (number[] | undefined)[] = [];
  private buckets = new Int32Array(64);
  /** How much of `data` is deleted. */
  private garbage = 0;
  private count = 0;
  private readonly distinct = new IntList();
  /** By literal. All zeros between two calls. */
  private marks: Uint8Array = new Uint8Array(0);

  allowLiterals(count: number): void {
    this.marks = withRoom(this.marks, count);
    while (this.watches.length < count) this.watches.push(undefined);
  }

  /** The result is good until the next call. */
  withoutRepeats({ items, size }: IntList): IntList {
    const { marks } = this;
    const into = this.distinct.clear();
    for (let i = 0; i < size; i++) {
      if (marks[items[i]] === 0) into.push(items[i]);
      marks[items[i]] = 1;
    }
    for (let i = 0; i < size; i++) marks[items[i]] = 0;
    return into;
  }

  /** The clause with these literals, or 0. */
  find(literals: IntList): number {
    const { items, size } = this.withoutRepeats(literals);
    const { marks, buckets } = this;
    const data = this.data.items;
    for (let i = 0; i < size; i++) marks[items[i]] = 1;
    let clause = buckets[hashOf(items, 0, size) & (buckets.length - 1)];
    for (; clause !== 0; clause = data[clause + NEXT]) {
      if (data[clause + SIZE] !== size || data[clause + COPIES] === 0) continue;
      let same = 0;
      while (same < size && marks[data[clause + LITERALS + same]] === 1) same++;
      if (same === size) break;
    }
    for (let i = 0; i < size; i++) marks[items[i]] = 0;
    return clause;
  }

  /** No literal repeats, and the first two are open. */
  add(literals: IntList, values: Int8Array): void {
    if (this.count > this.buckets.length) this.rebuild(values);
    const known = this.find(literals);
    if (known > 0) this.data.items[known + COPIES]++;
    else this.append(literals.items, 0, literals.size, 1);
  }

  /** What it has implied stays, and a binary clause propagates until the next rebuild. Both are as sound as keeping it. */
  delete(literals: IntList, values: Int8Array): void {
    const clause = this.find(literals);
    if (clause === 0 || --this.data.items[clause + COPIES] > 0) return;
    this.garbage += LITERALS + literals.size;
    if (3 * this.garbage > this.data.size + this.watches.length) this.rebuild(values);
  }

  watch(literal: number, other: number, clause: number): void {
    const watches = this.watches[literal];
    if (watches) watches.push(other, clause);
    else this.watches[literal] = [other, clause];
  }

  private append(literals: Int32Array, start: number, size: number, copies: number): void {
    const clause = this.data.size;
    const data = this.data.reserve(LITERALS + size);
    this.data.size += LITERALS + size;
    data[clause + COPIES] = copies;
    data[clause + SIZE] = size;
    for (let i = 0; i < size; i++) data[clause + LITERALS + i] = literals[start + i];
    this.watch(literals[start], literals[start + 1], size === 2 ? -1 : clause);
    this.watch(literals[start + 1], literals[start], size === 2 ? -1 : clause);
    const bucket = hashOf(literals, start, start + size) & (this.buckets.length - 1);
    data[clause + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = clause;
    this.count++;
  }

  /** Keeps the clauses that are neither deleted nor satisfied for good, with buckets for many more. */
  private rebuild(values: Int8Array): void {
    const { items, size } = this.data;
    this.data = IntList.of([0]);
    this.watches.fill(undefined);
    this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.count + this.watches.length)));
    this.garbage = this.count = 0;
    for (let clause = 1; clause < size; clause += LITERALS + items[clause + SIZE]) {
      const start = clause + LITERALS;
      let isNeeded = items[clause + COPIES] > 0;
      for (let i = 0; i < items[clause + SIZE] && isNeeded; i++) isNeeded = values[items[start + i]] <= 0;
      if (isNeeded) this.append(items, start, items[clause + SIZE], items[clause + COPIES]);
    }
  }
}
