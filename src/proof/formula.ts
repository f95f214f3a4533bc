import { IntList, withRoom } from "../support/lists.ts";
import { ClauseSet, COPIES, LITERALS, SIZE } from "./clause-set.ts";

/** A literal is twice its variable, plus 1 if negated, so `literal ^ 1` is its complement. Variable 0 is true. */
export const TRUE = 0;
export const FALSE = 1;

/** The literal that a certificate or a rule writes as a signed number. 0 is `TRUE`. */
export function literalOf(signed: number): number {
  return signed >= 0 ? 2 * signed : 1 - 2 * signed;
}

/** A constant, plus the weights of the true literals. Weights are positive and fall, and no variable repeats. */
export interface WeightedSum {
  readonly constant: number;
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  readonly total: number;
}

export type Term = readonly [literal: number, weight: number];

/** Whether the sizes of the weights add up to a safe integer, so that all arithmetic on them is exact. */
export function isExact(terms: readonly Term[]): boolean {
  return Number.isSafeInteger(terms.reduce((size, [, weight]) => size + Math.abs(weight), 0));
}

/** Takes exact terms, with weights of either sign. */
export function sumOf(terms: readonly Term[]): WeightedSum {
  let constant = 0;
  const byPositive = new Map<number, number>();
  for (const [literal, weight] of terms) {
    if (literal & 1) constant += weight;
    byPositive.set(literal & ~1, (byPositive.get(literal & ~1) ?? 0) + (literal & 1 ? -weight : weight));
  }
  const entries = [...byPositive].filter(([, weight]) => weight !== 0);
  entries.sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
  for (const [, weight] of entries) constant += Math.min(weight, 0);
  const literals = entries.map(([literal, weight]) => (weight > 0 ? literal : literal ^ 1));
  const weights = entries.map(([, weight]) => Math.abs(weight));
  return { constant, literals, weights, total: weights.reduce((sum, weight) => sum + weight, 0) };
}

/** If the condition holds, the true literals weigh no more than the capacity. */
export interface Limit {
  readonly condition: number;
  readonly literals: readonly number[];
  readonly weights: readonly number[];
  capacity: number;
  /** The weight of the true literals that have been visited. */
  load: number;
}

/** How far a glance reaches: into the assumptions, into either end of a list of watches, and into the limits. */
const GLANCE = 16;

/**
 * Clauses and limits, with unit propagation. Between two steps of a proof, the trail holds just the literals that
 * follow from the formula, all visited. A step assumes more, asks whether that `conflicts`, and takes it back.
 */
export class Formula {
  /** By literal: 1 if true, -1 if false, 0 if open. */
  values: Int8Array = new Int8Array(2);
  variableCount = 0;
  /** Whether the formula is known to have no model. */
  isRefuted = false;
  readonly clauses = new ClauseSet();
  /** The true literals. Its size at some time is a mark, to which `retract` can go back. */
  readonly trail = new IntList();
  /** By literal: the limits that have it, with its weight there, which is 0 for the condition. */
  private readonly uses: ({ readonly limit: Limit; readonly weight: number }[] | undefined)[] = [];
  /** The literals whose weights have been added to the loads since propagation last began. */
  private readonly counted = new IntList();
  /** The size of the trail without any assumption. */
  private settled = 1;

  constructor(variableCount: number) {
    this.addVariables(variableCount);
    this.assume(TRUE);
  }

  addVariables(count: number): void {
    this.variableCount += count;
    const literalCount = 2 * this.variableCount + 2;
    this.values = withRoom(this.values, literalCount);
    this.clauses.allowLiterals(literalCount);
    while (this.uses.length < literalCount) this.uses.push(undefined);
  }

  addClause(literals: IntList): void {
    const { values } = this;
    const clause = this.clauses.withoutRepeats(literals);
    let open = 0;
    for (let i = 0, { items, size } = clause; i < size; i++) {
      const literal = items[i];
      if (values[literal] > 0) return;
      if (values[literal] < 0) continue;
      items[i] = items[open];
      items[open++] = literal;
    }
    if (open === 0) this.isRefuted = true;
    else if (open === 1) this.assume(clause.items[0]);
    else this.clauses.add(clause, values);
    this.settle();
  }

  /** Adds: if the condition holds, the sum is at most `bound`. */
  addLimit(condition: number, { constant, literals, weights, total }: WeightedSum, bound: number): Limit {
    const capacity = Math.max(-1, Math.min(total, bound - constant));
    const limit = { condition, literals, weights, capacity, load: 0 };
    [...literals, condition].forEach((literal, i) => {
      const weight = i < literals.length ? weights[i] : 0;
      this.uses[literal] ??= [];
      this.uses[literal].push({ limit, weight });
      if (this.values[literal] > 0) limit.load += weight;
    });
    this.tighten(limit, 0);
    return limit;
  }

  tighten(limit: Limit, amount: number): void {
    limit.capacity -= amount;
    if (!this.enforce(limit, limit.load)) this.isRefuted = true;
    this.settle();
  }

  /** Adds: the literal holds just if the sum is at least `bound`. */
  defineThreshold(literal: number, sum: WeightedSum, bound: number): void {
    const needed = Math.max(0, Math.min(sum.total + 1, bound - sum.constant));
    const missing = { ...sum, constant: 0, literals: sum.literals.map((term) => term ^ 1) };
    this.addLimit(literal ^ 1, { ...sum, constant: 0 }, needed - 1);
    this.addLimit(literal, missing, sum.total - needed);
  }

  /** Makes a literal true, and infers nothing yet. Returns false if it is false. */
  assume(literal: number): boolean {
    const { values } = this;
    if (values[literal] !== 0) return values[literal] > 0;
    values[literal] = 1;
    values[literal ^ 1] = -1;
    this.trail.push(literal);
    return true;
  }

  retract(mark: number): void {
    const { values, trail } = this;
    for (let i = mark, { items, size } = trail; i < size; i++) values[items[i]] = values[items[i] ^ 1] = 0;
    trail.size = mark;
  }

  /**
   * Whether unit propagation refutes the assumptions. It leaves them as they were. The conflict is mostly close to the
   * latest, so those from the mark `recent` on are followed up first, and then the others one by one, backwards.
   */
  conflicts(recent: number = this.trail.size): boolean {
    const { trail, counted } = this;
    const mark = trail.size;
    let isConsistent = this.glance(Math.max(this.settled, recent - GLANCE), mark + 4 * GLANCE);
    this.retract(mark);
    isConsistent &&= this.propagateFrom(recent);
    for (let i = recent - 1; i >= this.settled && isConsistent; i--) {
      const derived = trail.size;
      isConsistent = this.visit(trail.items[i]) && this.propagateFrom(derived);
    }
    while (counted.size > 0)
      for (const { limit, weight } of this.uses[counted.pop()] ?? []) limit.load -= weight;
    this.retract(mark);
    return !isConsistent;
  }

  /**
   * Propagates a stretch of the trail in part, so that a step about one rule does not pay for all rules that share a
   * literal with it. What it needs is mostly among a literal's first watches, which define it, or its latest. No load
   * changes: a short limit is weighed afresh, and a long one is passed over. Returns false on a conflict.
   */
  private glance(from: number, to: number): boolean {
    for (let i = from, { trail } = this; i < trail.size && i < to; i++) {
      if (!this.visitClauses(trail.items[i] ^ 1, 2 * GLANCE)) return false;
      const uses = this.uses[trail.items[i]];
      for (let at = 0; uses && at < uses.length && at < GLANCE; at++) {
        const { limit } = uses[at];
        if (limit.literals.length <= GLANCE && !this.enforce(limit, this.weigh(limit))) return false;
      }
    }
    return true;
  }

  private weigh({ literals, weights }: Limit): number {
    return literals.reduce((load, literal, i) => (this.values[literal] > 0 ? load + weights[i] : load), 0);
  }

  private settle(): void {
    if (!this.isRefuted && !this.propagateFrom(this.settled)) this.isRefuted = true;
    this.settled = this.trail.size;
    this.counted.clear();
  }

  private propagateFrom(position: number): boolean {
    for (let i = position, { trail } = this; i < trail.size; i++)
      if (!this.visit(trail.items[i])) return false;
    return true;
  }

  /** Infers what a true literal leads to directly. Like the methods below, it returns false on a conflict. */
  private visit(literal: number): boolean {
    if (!this.visitClauses(literal ^ 1)) return false;
    const uses = this.uses[literal];
    if (!uses) return true;
    this.counted.push(literal);
    let isConsistent = true;
    for (const { limit, weight } of uses) {
      limit.load += weight;
      isConsistent &&= this.enforce(limit, limit.load);
    }
    return isConsistent;
  }

  private enforce({ condition, literals, weights, capacity }: Limit, load: number): boolean {
    if (load > capacity) return this.assume(condition ^ 1);
    if (this.values[condition] <= 0) return true;
    // A literal that is true already is in the load, or will be once it is visited.
    for (let i = 0; i < literals.length && weights[i] > capacity - load; i++) this.assume(literals[i] ^ 1);
    return true;
  }

  /**
   * Each clause that watches the false literal is satisfied, finds another watch, implies its other one, or fails.
   * With a `reach`, only so many entries are read at either end of the list.
   */
  private visitClauses(falsified: number, reach: number = -1): boolean {
    const watches = this.clauses.watches[falsified];
    if (!watches) return true;
    const { values, clauses } = this;
    const data = clauses.data.items;
    for (let at = 0; at < watches.length; at += 2) {
      if (at === reach) at = Math.max(at, watches.length - reach);
      if (values[watches[at]] > 0) continue;
      const clause = watches[at + 1];
      if (clause < 0) {
        if (!this.assume(watches[at])) return false;
        continue;
      }
      if (data[clause + COPIES] > 0) {
        const first = clause + LITERALS;
        const other = data[first] ^ data[first + 1] ^ falsified;
        watches[at] = other;
        if (values[other] > 0) continue;
        const end = first + data[clause + SIZE];
        let i = first + 2;
        while (i < end && values[data[i]] < 0) i++;
        if (i === end) {
          if (!this.assume(other)) return false;
          continue;
        }
        data[first] = other;
        data[first + 1] = data[i];
        data[i] = falsified;
        clauses.watch(data[first + 1], other, clause);
      }
      // The clause has moved on or is deleted, so the last watch takes its place.
      watches[at + 1] = watches[watches.length - 1];
      watches[at] = watches[watches.length - 2];
      watches.pop();
      watches.pop();
      at -= 2;
    }
    return true;
  }
}
