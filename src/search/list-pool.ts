import { withRoom } from "../support/lists.ts";

/**
 * A growable list of integers for each key, all in one array. A list that outgrows its place moves to
 * the end. The list of `key` lies in `items` from `start(key)` up to `end(key)`.
 */
export class ListPool {
  items: Int32Array = new Int32Array(16);
  /** By key: whether its list ever had an item. Where most have none, a look here misses the cache less than one at `spans`. */
  isUsed: Uint8Array = new Uint8Array(8);
  /** For each key: [ start | end ]. A list's capacity is at least the next power of two. */
  private spans: Int32Array = new Int32Array(16);
  private used = 0;

  start(key: number): number {
    return this.spans[2 * key];
  }

  end(key: number): number {
    return this.spans[2 * key + 1];
  }

  /** Keys below `count` may be read from now on. */
  allowKeys(count: number): void {
    if (count <= this.isUsed.length) return;
    this.isUsed = withRoom(this.isUsed, count);
    this.spans = withRoom(this.spans, 2 * this.isUsed.length);
  }

  /** Sets room aside, so that the array need not be copied while it fills. Pages that stay untouched cost nothing. */
  reserve(extra: number): void {
    this.items = withRoom(this.items, this.used + extra);
  }

  /** Makes a list longer by `count`, a power of two that divides its size, and returns its old end. */
  private extend(key: number, count: number): number {
    this.allowKeys(key + 1);
    const spans = this.spans;
    const start = spans[2 * key];
    const size = spans[2 * key + 1] - start;
    if ((size & (size - 1)) === 0) {
      const capacity = size === 0 ? count : 2 * size;
      if (this.used + capacity > this.items.length) this.items = withRoom(this.items, this.used + capacity);
      for (let i = 0, items = this.items; i < size; i++) items[this.used + i] = items[start + i];
      spans[2 * key] = this.used;
      spans[2 * key + 1] = this.used + size;
      this.used += capacity;
      this.isUsed[key] = 1;
    }
    spans[2 * key + 1] += count;
    return spans[2 * key + 1] - count;
  }

  add(key: number, value: number): void {
    const end = this.extend(key, 1);
    this.items[end] = value;
  }

  /** For lists that hold only pairs. */
  addPair(key: number, first: number, second: number): void {
    const end = this.extend(key, 2);
    this.items[end] = first;
    this.items[end + 1] = second;
  }

  /** For lists that hold only pairs: removes those whose second item is picked. */
  removePairs(key: number, isPicked: (second: number) => boolean): void {
    this.allowKeys(key + 1);
    const { items, spans } = this;
    let kept = spans[2 * key];
    for (let i = kept; i < spans[2 * key + 1]; i += 2) {
      if (isPicked(items[i + 1])) continue;
      items[kept++] = items[i];
      items[kept++] = items[i + 1];
    }
    spans[2 * key + 1] = kept;
  }
}
