import { HashSlots } from "../arrays/hash-slots.ts";
import { IntStack } from "./buffers.ts";
import { FALSE, type Literal, NO_LITERAL, TRUE } from "./literals.ts";
import type { Search } from "./search.ts";
import type { Sum } from "./sum.ts";
import type { Side } from "./term-table.ts";
import { WeightConstraints } from "./weight-constraints.ts";

const INSERTION_SORT_UP_TO = 16;
/** "At most one" over so few literals becomes binary clauses. */
const PAIRWISE_UP_TO = 12;

/** The gate holds just if the side loses no more than the capacity. */
interface Threshold {
  readonly gate: Literal;
  readonly side: Side;
  readonly capacity: number;
}

/** Whether these are a few terms of which any one may be false, and no two. */
function sparesOnlyOne(weights: readonly number[], needed: number): boolean {
  if (weights.length > PAIRWISE_UP_TO) return false;
  const useful = weights.map((weight) => Math.min(weight, needed));
  const slack = useful.reduce((total, weight) => total + weight, -needed);
  return useful.every((weight) => weight <= slack && 2 * weight > slack);
}

/**
 * Builds formulas in a search. Constants are folded and equal gates are shared. Every gate is a function of
 * its inputs, so gates never change the number of models. Everything here goes back to level 0.
 */
export class Gates {
  readonly weights: WeightConstraints;
  /** Conjunctions, back to back: [ output | size | inputs in ascending order ... ]. Offset 0 is unused. */
  private readonly conjunctions = IntStack.of([0]);
  /** For the offsets in `conjunctions`. */
  private slots = new HashSlots();
  /** By hash. Of two with the same hash, only the later is shared. */
  private readonly thresholds = new Map<number, Threshold>();
  private readonly lastThresholds = new Map<Side, Threshold>();
  private readonly clause = new IntStack();
  private readonly pair = new IntStack();

  constructor(readonly search: Search) {
    this.weights = new WeightConstraints(search);
  }

  /** A literal for the conjunction; `output` itself if one is given. The inputs are overwritten. */
  and(inputs: IntStack, output: Literal = NO_LITERAL): Literal {
    if (!this.simplify(inputs)) return this.equate(FALSE, output);
    const { items, size } = inputs;
    if (size <= 1) return this.equate(size === 0 ? TRUE : items[0], output);

    let hash = size;
    for (let i = 0; i < size; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ items[i], 0x85ebca6b);
    hash ^= hash >>> 16;
    const { slots, conjunctions, search } = this;
    let found = slots.former.length > 0 ? this.probe(slots.former, hash, inputs) : -1;
    if (found < 0) found = this.probe(slots.current, hash, inputs);
    if (found > 0) return this.equate(conjunctions.items[found], output);

    const gate = output === NO_LITERAL ? this.search.addVariable() : output;
    slots.put(~found, hash, conjunctions.size);
    conjunctions.push(gate);
    conjunctions.push(size);
    conjunctions.append(inputs);

    const clause = this.clause.cleared();
    clause.push(gate);
    for (let i = 0; i < size; i++) {
      search.addShort(gate ^ 1, items[i]);
      clause.push(items[i] ^ 1);
    }
    search.addClause(clause);
    return gate;
  }

  /** As `and`. */
  or(inputs: IntStack): Literal {
    for (let i = 0; i < inputs.size; i++) inputs.items[i] ^= 1;
    return this.and(inputs) ^ 1;
  }

  both(first: Literal, second: Literal): Literal {
    const pair = this.pair.cleared();
    pair.push(first);
    pair.push(second);
    return this.and(pair);
  }

  /** A literal for "the sum is at least `bound`"; `output` itself if one is given. */
  atLeast(sum: Sum, bound: number, output: Literal = NO_LITERAL): Literal {
    this.search.backtrack(0);
    const normal = sum.normal(this.search.trail);
    const { literals, weights, highest, lightest } = normal;
    const needed = bound - normal.constant;
    if (needed <= 0 || highest < bound) return this.equate(needed <= 0 ? TRUE : FALSE, output);
    if (lightest >= needed) return this.equate(this.or(IntStack.of(literals)), output);
    if (highest - lightest < bound) return this.and(IntStack.of(literals), output);

    // A side keeps what is needed just if its opposite loses that much.
    const given = this.weights.terms.intern(literals, weights);
    const sign = given & 1;
    const side = given ^ sign;
    const capacity = sign ? needed - 1 : highest - bound;
    const hash = (Math.imul(side, 0x85ebca6b) + capacity) & 0x3fffffff;
    const known = this.thresholds.get(hash);
    if (known?.side === side && known.capacity === capacity) return this.equate(known.gate ^ sign, output);
    const gate = output === NO_LITERAL ? this.search.addVariable() : output;
    const threshold = { gate: gate ^ sign, side, capacity };
    this.thresholds.set(hash, threshold);
    if (this.isApart(gate, literals)) {
      this.weights.add(gate, given, highest - bound);
      this.weights.add(gate ^ 1, given ^ 1, needed - 1);
    } else {
      this.require(gate, normal, bound);
      this.require(gate ^ 1, normal.negated(), 1 - bound);
    }
    this.chain(threshold);
    return gate;
  }

  /** Adds the constraint: if `condition` holds, the sum is at least `bound`. */
  require(condition: Literal, sum: Sum, bound: number): void {
    const { search } = this;
    search.backtrack(0);
    const { values } = search.trail;
    const normal = sum.normal(search.trail);
    const { literals, weights } = normal;
    const needed = bound - normal.constant;
    if (values[condition] < 0 || needed <= 0) return;
    if (values[condition] === 0 && !this.isApart(condition, literals))
      this.require(TRUE, normal.add(condition ^ 1, needed), bound);
    else if (normal.lightest >= needed) search.addClause(IntStack.of([...literals, condition ^ 1]));
    else if (values[condition] > 0 && sparesOnlyOne(weights, needed)) {
      for (let i = 0; i < literals.length; i++)
        for (let j = 0; j < i; j++) search.addShort(literals[i], literals[j]);
    } else this.weights.add(condition, this.weights.terms.intern(literals, weights), normal.highest - bound);
  }

  /** Of two thresholds on one side, the tighter implies the other. Bounds mostly come in order, and make a chain. */
  private chain(threshold: Threshold): void {
    const last = this.lastThresholds.get(threshold.side);
    this.lastThresholds.set(threshold.side, threshold);
    if (!last) return;
    const [tight, loose] = last.capacity < threshold.capacity ? [last, threshold] : [threshold, last];
    this.search.addShort(tight.gate ^ 1, loose.gate);
  }

  /** Whether a literal is open, and its variable is none of theirs. */
  private isApart(literal: Literal, others: readonly Literal[]): boolean {
    return (
      this.search.trail.values[literal] === 0 && !others.includes(literal) && !others.includes(literal ^ 1)
    );
  }

  /** Makes `output`, if there is one, equal to `literal`. */
  equate(literal: Literal, output: Literal): Literal {
    if (output === NO_LITERAL || output === literal) return literal;
    this.search.addShort(literal ^ 1, output);
    this.search.addShort(literal, output ^ 1);
    return output;
  }

  /** Those that are still shared. */
  forEachConjunction(visit: (output: Literal, inputs: Int32Array) => void): void {
    const { items, size } = this.conjunctions;
    for (let at = 1; at < size; at += 2 + items[at + 1])
      visit(items[at], items.subarray(at + 2, at + 2 + items[at + 1]));
  }

  /** Shares no gate built so far from now on, as it may have been eliminated. */
  forget(): void {
    this.slots = new HashSlots();
    this.conjunctions.size = 1;
    this.thresholds.clear();
    this.lastThresholds.clear();
  }

  /** Sorts a conjunction, and drops what is repeated or true. Returns false if it cannot hold. */
  private simplify(inputs: IntStack): boolean {
    this.search.backtrack(0);
    const values = this.search.trail.values;
    const items = inputs.items;
    let size = 0;
    for (let i = 0; i < inputs.size; i++) {
      if (values[items[i]] < 0) return false;
      if (values[items[i]] === 0) items[size++] = items[i];
    }
    if (size > INSERTION_SORT_UP_TO) items.subarray(0, size).sort();
    else {
      for (let i = 1; i < size; i++) {
        const literal = items[i];
        let place = i;
        for (; place > 0 && items[place - 1] > literal; place--) items[place] = items[place - 1];
        items[place] = literal;
      }
    }
    let kept = 0;
    for (let i = 0; i < size; i++) {
      if (kept === 0 || items[i] >> 1 !== items[kept - 1] >> 1) items[kept++] = items[i];
      else if (items[i] !== items[kept - 1]) return false;
    }
    inputs.size = kept;
    return true;
  }

  /** The conjunction's offset, or the complement of the free slot where it belongs. */
  private probe(slots: Int32Array, hash: number, { items, size }: IntStack): number {
    const known = this.conjunctions.items;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const gate = slots[slot + 1];
      if (slots[slot] !== hash || known[gate + 1] !== size) continue;
      let same = 0;
      while (same < size && known[gate + 2 + same] === items[same]) same++;
      if (same === size) return gate;
    }
    return ~slot;
  }
}
