import { type Adjacency, AdjacencyBuilder } from "../../arrays/graph.ts";
import { inWeighedSlices, type Task } from "../../arrays/task.ts";
import { IntStack } from "../../search/buffers.ts";
import type { Search } from "../../search/search.ts";
import { END, HEADS, INNER, type Loops, OUTER, SUPPORT, WEIGHTS } from "../loops.ts";

export const NO_SOURCE = -1;
const MANY_NODES = 1 << 16;

/**
 * Keeps, for each node, a rule that can still derive it without going round in a circle: its source. The
 * sources form an acyclic graph, which stays valid when the search backtracks. A disjunction counts as a
 * choice here, so within a head cycle this finds only some of the unfounded sets.
 */
export class SourcePointers {
  /** By node. */
  readonly sources: Int32Array;
  /** Nodes that may have no source. Every node without one is here or parked. */
  readonly doubtful = new IntStack();
  private readonly isListed: Uint8Array;
  /** False nodes without a source, each followed by the size of the trail when it was put here. */
  private readonly parked = new IntStack();
  private readonly queue = new IntStack();
  private head: number;

  static *of(loops: Loops, search: Search): Task<SourcePointers> {
    const threats = new AdjacencyBuilder();
    const missing = new Int32Array(loops.ruleCount);
    const data = loops.data.items;
    yield* inWeighedSlices(0, loops.ruleCount, (rule) => {
      const offset = loops.offsets.items[rule];
      missing[rule] = data[offset + OUTER] - data[offset + INNER];
      threats.add(data[offset + SUPPORT] ^ 1, rule);
      if (data[offset + WEIGHTS] < 0) return 0;
      for (let i = data[offset + INNER]; i < data[offset + END]; i++) {
        threats.add((i < data[offset + OUTER] ? loops.literals.items[data[i]] : data[i]) ^ 1, rule);
      }
      return data[offset + END] - data[offset + INNER];
    });
    return new SourcePointers(
      loops,
      search,
      missing,
      yield* threats.building(2 * search.trail.variableCount),
    );
  }

  private constructor(
    private readonly loops: Loops,
    private readonly search: Search,
    /** By rule: how many of its inner atoms have no source. */
    private readonly missing: Int32Array,
    /** By literal: the rules that it may put out of use, by being true. */
    private readonly threats: Adjacency,
  ) {
    this.sources = new Int32Array(loops.nodeCount).fill(NO_SOURCE);
    this.isListed = new Uint8Array(loops.nodeCount);
    this.head = search.trail.size;
    this.doubtful.reserve(loops.nodeCount);
    for (let node = loops.nodeCount - 1; node >= 0; node--) this.doubt(node);
  }

  /**
   * Afterwards, `doubtful` holds every node that is neither false nor has a source. Those are unfounded.
   * Returns false if it has stopped short, at the limit on the search's work.
   */
  update(workLimit: number): boolean {
    this.dropSources();
    const { counters, trail } = this.search;
    const { doubtful, sources } = this;
    const { values } = trail;
    // Above level 0, the loss of the sources has paid for finding new ones, unless they are very many.
    const counts = trail.level === 0 ? workLimit < Number.POSITIVE_INFINITY : doubtful.size > MANY_NODES;
    const literals = this.loops.literals.items;
    const nodes = doubtful.items;
    let kept = 0;
    for (let i = 0; i < doubtful.size; i++) {
      const node = nodes[i];
      if (counters.work >= workLimit) {
        nodes.copyWithin(kept, i, doubtful.size);
        doubtful.size -= i - kept;
        return false;
      }
      if (sources[node] === NO_SOURCE && values[literals[node]] >= 0) {
        const found = this.findSource(node);
        if (counts) counters.work += 2 * found;
      }
      if (!this.dismiss(node)) nodes[kept++] = node;
    }
    doubtful.size = kept;
    return true;
  }

  /** Returns true if a node of `doubtful` has a source or is false. The caller then takes it off the list. */
  dismiss(node: number): boolean {
    if (this.sources[node] !== NO_SOURCE) {
      this.isListed[node] = 0;
      return true;
    }
    const { trail } = this.search;
    if (trail.values[this.loops.literals.items[node]] >= 0) return false;
    this.parked.push(node);
    this.parked.push(trail.size);
    return true;
  }

  undo(): void {
    const { parked } = this;
    const { size, values } = this.search.trail;
    const literals = this.loops.literals.items;
    if (this.head > size) this.head = size;
    const items = parked.items;
    let kept = parked.size;
    while (kept > 0 && items[kept - 1] > size) kept -= 2;
    for (let i = kept; i < parked.size; i += 2) {
      if (values[literals[items[i]]] >= 0) this.doubtful.push(items[i]);
      else {
        items[kept++] = items[i];
        items[kept++] = size;
      }
    }
    parked.size = kept;
  }

  private doubt(node: number): void {
    if (this.isListed[node]) return;
    this.isListed[node] = 1;
    this.doubtful.push(node);
  }

  private dropSources(): void {
    const { loops, missing, queue } = this;
    const { literals, size } = this.search.trail;
    const { starts, values: threatened } = this.threats;
    const known = starts.length - 1;
    for (let position = this.head; position < size; position++) {
      const literal = literals[position];
      if (literal >= known) continue;
      for (let i = starts[literal], end = starts[literal + 1]; i < end; i++) this.withdraw(threatened[i]);
    }
    this.head = size;

    const { starts: useStarts, values: uses } = loops.uses;
    const hasWeights = loops.weights.size > 0;
    let work = 0;
    while (queue.size > 0) {
      const node = queue.pop();
      const end = useStarts[node + 1];
      work += 1 + ((end - useStarts[node]) >> 1);
      for (let i = useStarts[node]; i < end; i++) {
        const rule = uses[i];
        if (missing[rule]++ === 0 || (hasWeights && this.isWeighted(rule))) this.withdraw(rule);
      }
    }
    this.search.counters.work += work;
  }

  /** A weight body is withdrawn at any loss: what it has left may have been derived through it. */
  private withdraw(rule: number): void {
    const { sources } = this;
    const data = this.loops.data.items;
    const offset = this.loops.offsets.items[rule];
    for (let i = offset + HEADS, end = data[offset + INNER]; i < end; i++) {
      const node = data[i];
      if (sources[node] !== rule) continue;
      sources[node] = NO_SOURCE;
      this.queue.push(node);
      this.doubt(node);
    }
  }

  /** Returns how many nodes have gained a source. */
  private findSource(node: number): number {
    const { starts, values: rules } = this.loops.definitions;
    for (let i = starts[node], end = starts[node + 1]; i < end; i++) {
      if (this.isUsable(rules[i])) return this.spread(rules[i]);
    }
    return 0;
  }

  /** Makes a usable rule the source of its heads that lack one, and so on, breadth first. */
  private spread(first: number): number {
    const { loops, missing, queue } = this;
    const { starts, values: uses } = loops.uses;
    const hasWeights = loops.weights.size > 0;
    this.offer(first);
    for (let next = 0; next < queue.size; next++) {
      const node = queue.items[next];
      for (let i = starts[node], end = starts[node + 1]; i < end; i++) {
        const rule = uses[i];
        const isWorthALook =
          --missing[rule] === 0 || (hasWeights && this.isWeighted(rule) && this.isWanted(rule));
        if (isWorthALook && this.isUsable(rule)) this.offer(rule);
      }
    }
    const count = queue.size;
    queue.size = 0;
    return count;
  }

  private offer(rule: number): void {
    const { sources } = this;
    const data = this.loops.data.items;
    const offset = this.loops.offsets.items[rule];
    for (let i = offset + HEADS, end = data[offset + INNER]; i < end; i++) {
      if (sources[data[i]] !== NO_SOURCE) continue;
      sources[data[i]] = rule;
      this.queue.push(data[i]);
    }
  }

  private isWanted(rule: number): boolean {
    const data = this.loops.data.items;
    const offset = this.loops.offsets.items[rule];
    for (let i = offset + HEADS; i < data[offset + INNER]; i++)
      if (this.sources[data[i]] === NO_SOURCE) return true;
    return false;
  }

  private isWeighted(rule: number): boolean {
    return this.loops.data.items[this.loops.offsets.items[rule] + WEIGHTS] >= 0;
  }

  private isUsable(rule: number): boolean {
    const { loops } = this;
    const { values } = this.search.trail;
    const data = loops.data.items;
    const offset = loops.offsets.items[rule];
    if (values[data[offset + SUPPORT]] < 0) return false;
    if (data[offset + WEIGHTS] < 0) return this.missing[rule] === 0;
    let lack = loops.bound(offset);
    const outer = data[offset + OUTER];
    for (let i = data[offset + END] - 1; i >= data[offset + INNER] && lack > 0; i--) {
      const counts =
        i >= outer
          ? values[data[i]] >= 0
          : this.sources[data[i]] !== NO_SOURCE && values[loops.literals.items[data[i]]] >= 0;
      if (counts) lack -= loops.weight(offset, i);
    }
    return lack <= 0;
  }
}
