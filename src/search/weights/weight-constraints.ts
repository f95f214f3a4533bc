import { IntList, withRoom } from "../../support/lists.ts";
import type { Propagator } from "../interfaces.ts";
import { ListPool } from "../list-pool.ts";
import { FALSE, type Literal, TRUE } from "../literals.ts";
import type { Search } from "../search.ts";
import type { Reason } from "../trail.ts";
import { type Side, TermTable } from "./term-table.ts";

/** An event is [ term | the side's event before it | trail position | side ]. */
const TERM = 0;
const PREVIOUS = 1;
const POSITION = 2;
const SIDE = 3;
const EVENT_SIZE = 4;
const NONE = -1;

/** A side's state: a literal that satisfies all its limits alone, or `FALSE`. While it is true, nothing is counted. */
const SATISFIER = 0;
const LAST_EVENT = 1;
/** How many of its limits are exceeded, or `NONE` if they have changed and are to be sorted. */
const EXCEEDED = 2;
/** The lowest of its limits whose condition holds, or `NONE`. */
const TIGHTEST = 3;
/** Its terms before this one are assigned. */
const FIRST_OPEN = 4;
const STATE_SIZE = 5;
const HISTORY_SIZE = 5;
/** A pair for each side, and twice as much again for the places that lists outgrow or leave free. */
const ROOM_PER_TERM = 12;
const MOST_ROOM = 1 << 25;

/**
 * Limits of the form "if a condition holds, the false literals of a side weigh no more than a capacity".
 * All limits on one side share its count of lost weight, so a sum that is compared with many bounds is counted once.
 *
 * Each term that becomes false above level 0 is an event on one stack. A side's events form a chain, from which
 * reasons are made on demand.
 */
export class WeightConstraints implements Propagator {
  readonly terms = new TermTable();
  /** Rows that have given so many reasons that they may be worth splitting. Each comes once. */
  readonly busyRows = new IntList();
  /** By row: the reasons that it has yet to give before it is busy. */
  private patience: Float64Array = new Float64Array(16);
  /** By limit. */
  private readonly conditions = new IntList();
  private capacities: Float64Array = new Float64Array(16);
  private readonly sides = new IntList();
  /** By side, the lowest first. */
  private readonly limits = new ListPool();
  private states: Int32Array = new Int32Array(16);
  /** By side: [ the lost weight | how much may be lost before anything follows ]. */
  private losses: Float64Array = new Float64Array(16);
  /** By literal: [ term | side ] for each term that it makes false, and [ ~limit | side ] where it is the condition. */
  private readonly effects = new ListPool();
  private readonly events = new IntList();
  /** Earlier states: [ side | exceeded | tightest | first open term | trail position ]. */
  private readonly history = new IntList();
  /** By implied variable: by how much it would exceed the capacity, and the condition under which it was implied. */
  private surplus: Float64Array = new Float64Array(16);
  private premises: Int32Array = new Int32Array(16);
  /** Sides with a limit that is new or tighter, to be looked at on level 0. */
  private readonly fresh = new IntList();
  private head = 0;
  private readonly reason: Reason;

  constructor(private readonly search: Search) {
    this.reason = search.addPropagator(this);
  }

  get count(): number {
    return this.conditions.size;
  }

  /** Limits on about so many terms are to come. */
  reserveTerms(termCount: number): void {
    this.effects.reserve(Math.min(MOST_ROOM, ROOM_PER_TERM * termCount));
  }

  /** Adds a limit at level 0, and returns its number. The side's literals are open, and the condition's is not among them. */
  add(condition: Literal, side: Side, capacity: number): number {
    const { limits, effects } = this;
    const limit = this.count;
    const holds = this.search.trail.values[condition] > 0;
    this.conditions.push(holds ? TRUE : condition);
    this.sides.push(side);
    if (limit === this.capacities.length) this.capacities = withRoom(this.capacities, limit + 1);
    this.capacities[limit] = capacity;
    limits.add(side, limit);
    if (!holds) effects.addPair(condition, ~limit, side);
    const isFirst = limits.end(side) - limits.start(side) === 1;
    if (isFirst) this.connect(side);
    this.states[STATE_SIZE * side + SATISFIER] = isFirst && !holds ? condition ^ 1 : FALSE;
    this.markFresh(side);
    const { terms } = this;
    this.patience = withRoom(this.patience, (side >> 1) + 1);
    // A row of its own has a limit that can be tightened, and is never split.
    this.patience[side >> 1] = terms.isShared(side)
      ? 1 + Math.floor(this.search.tuning.splitAfter * (terms.end(side) - terms.start(side)))
      : 0;
    return limit;
  }

  /** Lowers a capacity, at level 0. */
  tighten(limit: number, amount: number): void {
    this.search.backtrack(0);
    this.capacities[limit] -= amount;
    this.markFresh(this.sides.items[limit]);
  }

  /** Stops counting a side that has no other limit, at level 0. */
  drop(limit: number): void {
    this.search.backtrack(0);
    this.states[STATE_SIZE * this.sides.items[limit] + SATISFIER] = TRUE;
  }

  limitsOn(side: Side): { condition: Literal; capacity: number }[] {
    const { limits } = this;
    limits.allowKeys(side + 1);
    return Array.from(limits.items.subarray(limits.start(side), limits.end(side)), (limit) => ({
      condition: this.conditions.items[limit],
      capacity: this.capacities[limit],
    }));
  }

  /** Removes all limits on both sides of a row, at level 0. */
  retire(row: number): void {
    const { terms, effects } = this;
    const remove = (literal: Literal): void => effects.removePairs(literal, (side) => side >> 1 === row);
    for (const literal of terms.literals.items.subarray(terms.start(2 * row), terms.end(2 * row))) {
      remove(literal);
      remove(literal ^ 1);
    }
    for (const side of [2 * row, 2 * row + 1])
      for (const { condition } of this.limitsOn(side)) remove(condition);
    terms.unshare(row);
  }

  /** By literal: whether it makes a term false or is a condition. */
  weighedLiterals(): Uint8Array {
    const { effects } = this;
    const marks = new Uint8Array(2 * this.search.trail.variableCount);
    effects.allowKeys(marks.length);
    for (let literal = 0; literal < marks.length; literal++)
      if (effects.start(literal) < effects.end(literal)) marks[literal] = 1;
    return marks;
  }

  /** Leaves out cost bounds, which connect everything, however loosely. */
  connectVariables(join: (variable: number, other: number) => void): void {
    const { terms, conditions, sides } = this;
    const literals = terms.literals.items;
    /** By row: one of its variables that is not settled. */
    const members = new Int32Array(this.patience.length);
    for (let limit = 0; limit < this.count; limit++) {
      const side = sides.items[limit];
      if (!terms.isShared(side)) continue;
      const row = side >> 1;
      if (members[row] === 0) {
        for (let term = terms.start(side); term < terms.end(side); term++) {
          if (this.search.trail.settledValue(literals[term]) !== 0) continue;
          members[row] ||= literals[term] >> 1;
          join(members[row], literals[term] >> 1);
        }
      }
      join(members[row], conditions.items[limit] >> 1);
    }
  }

  propagate(): boolean {
    if (this.conditions.size === 0) return true;
    const { trail, counters } = this.search;
    if ((this.surplus.length < trail.variableCount || this.fresh.size > 0) && !this.takeInAdditions())
      return false;
    const { effects, states, losses, events } = this;
    const { values, literals, size } = trail;
    const weights = this.terms.weights;
    const { items: pairs, isUsed } = effects;
    const isUndoable = trail.level > 0;
    let isConsistent = true;
    let head = this.head;
    // A conflict does not cut a literal's terms short, so that the losses agree with `head`.
    for (; isConsistent && trail.size === size; head++) {
      while (head < size && isUsed[literals[head]] === 0) head++;
      if (head === size) break;
      const start = effects.start(literals[head]);
      const end = effects.end(literals[head]);
      const stack = events.reserve(EVENT_SIZE * ((end - start) >> 1));
      counters.work += (end - start) >> 1;
      for (let i = start; i < end; i += 2) {
        const side = pairs[i + 1];
        const state = STATE_SIZE * side;
        if (values[states[state + SATISFIER]] > 0) continue;
        const term = pairs[i];
        if (term < 0) this.activate(~term, side, head);
        else {
          losses[2 * side] += weights[term];
          if (isUndoable) {
            const event = events.size;
            stack[event + TERM] = term;
            stack[event + PREVIOUS] = states[state + LAST_EVENT];
            stack[event + POSITION] = head;
            stack[event + SIDE] = side;
            events.size = event + EVENT_SIZE;
            states[state + LAST_EVENT] = event;
          }
        }
        if (isConsistent && losses[2 * side] > losses[2 * side + 1]) isConsistent = this.enforce(side, head);
      }
    }
    this.head = head;
    return isConsistent;
  }

  undo(): void {
    const size = this.search.trail.size;
    if (this.head <= size) return;
    this.head = size;
    const { states, losses, history } = this;
    const weights = this.terms.weights;
    const stack = this.events.items;
    let event = this.events.size - EVENT_SIZE;
    for (; event >= 0 && stack[event + POSITION] >= size; event -= EVENT_SIZE) {
      const side = stack[event + SIDE];
      losses[2 * side] -= weights[stack[event + TERM]];
      states[STATE_SIZE * side + LAST_EVENT] = stack[event + PREVIOUS];
    }
    this.events.size = event + EVENT_SIZE;
    for (const past = history.items; history.size > 0 && past[history.size - 1] >= size; ) {
      history.size -= HISTORY_SIZE;
      const at = history.size;
      this.setState(past[at], past[at + 1], past[at + 2], past[at + 3]);
    }
  }

  explain(literal: Literal, lastEvent: number, reason: IntList): void {
    this.pushReason(this.premises[literal >> 1], lastEvent, this.surplus[literal >> 1], reason);
  }

  /** Starts to count the weight that a side loses. */
  private connect(side: Side): void {
    const { terms, effects } = this;
    this.states = withRoom(this.states, STATE_SIZE * (side + 2));
    this.losses = withRoom(this.losses, 2 * (side + 2));
    this.states[STATE_SIZE * side + LAST_EVENT] = NONE;
    const literals = terms.literals.items;
    for (let term = terms.start(side), end = terms.end(side); term < end; term++)
      effects.addPair(literals[term] ^ (side & 1) ^ 1, term, side);
  }

  private markFresh(side: Side): void {
    if (this.states[STATE_SIZE * side + EXCEEDED] !== NONE) this.fresh.push(side);
    this.states[STATE_SIZE * side + EXCEEDED] = NONE;
  }

  private takeInAdditions(): boolean {
    const { limits, capacities, fresh } = this;
    const { values, variableCount } = this.search.trail;
    this.surplus = withRoom(this.surplus, variableCount);
    this.premises = withRoom(this.premises, variableCount);
    this.effects.allowKeys(2 * this.surplus.length);
    while (fresh.size > 0) {
      const side = fresh.pop();
      const start = limits.start(side);
      const end = limits.end(side);
      if (end - start > 1) limits.items.subarray(start, end).sort((a, b) => capacities[a] - capacities[b]);
      let at = start;
      while (at < end && values[this.conditions.items[limits.items[at]]] <= 0) at++;
      this.setState(side, 0, at < end ? limits.items[at] : NONE, this.terms.start(side));
      if (!this.enforce(side, 0)) return false;
    }
    return true;
  }

  private setState(side: Side, exceeded: number, tightest: number, firstOpen: number): void {
    const { limits, capacities, terms, states } = this;
    states[STATE_SIZE * side + EXCEEDED] = exceeded;
    states[STATE_SIZE * side + TIGHTEST] = tightest;
    states[STATE_SIZE * side + FIRST_OPEN] = firstOpen;
    const next = limits.start(side) + exceeded;
    let harmless = next < limits.end(side) ? capacities[limits.items[next]] : Number.POSITIVE_INFINITY;
    if (tightest !== NONE && firstOpen < terms.end(side))
      harmless = Math.min(harmless, capacities[tightest] - terms.weights[firstOpen]);
    this.losses[2 * side + 1] = harmless;
  }

  private saveState(side: Side, position: number): void {
    const { history, states } = this;
    if (this.search.trail.level === 0) return;
    history.push(side);
    for (let field = EXCEEDED; field <= FIRST_OPEN; field++) history.push(states[STATE_SIZE * side + field]);
    history.push(position);
  }

  private activate(limit: number, side: Side, position: number): void {
    const { states, capacities } = this;
    const state = STATE_SIZE * side;
    if (states[state + TIGHTEST] !== NONE && capacities[limit] >= capacities[states[state + TIGHTEST]])
      return;
    if (this.isOutOfReach(limit, side)) return;
    this.saveState(side, position);
    this.setState(side, states[state + EXCEEDED], limit, states[state + FIRST_OPEN]);
  }

  /** Refutes the conditions of limits that are exceeded, and keeps the terms that the tightest cannot spare. */
  private enforce(side: Side, position: number): boolean {
    const { limits, capacities, states } = this;
    const { values, conflict } = this.search.trail;
    const conditions = this.conditions.items;
    const lost = this.losses[2 * side];
    const lastEvent = states[STATE_SIZE * side + LAST_EVENT];
    let tightest = states[STATE_SIZE * side + TIGHTEST];
    let at = limits.start(side) + states[STATE_SIZE * side + EXCEEDED];
    for (; at < limits.end(side) && lost > capacities[limits.items[at]]; at++) {
      const condition = conditions[limits.items[at]];
      const surplus = lost - capacities[limits.items[at]];
      if (values[condition] === 0) this.imply(condition ^ 1, TRUE, lastEvent, surplus);
      else if (values[condition] > 0) {
        this.pushReason(condition, lastEvent, surplus, conflict.clear());
        return false;
      }
    }
    let firstOpen = states[STATE_SIZE * side + FIRST_OPEN];
    if (tightest !== NONE && this.isOutOfReach(tightest, side)) tightest = NONE;
    if (tightest !== NONE) firstOpen = this.keepHeavyTerms(side, tightest, firstOpen);
    this.saveState(side, position);
    this.setState(side, at - limits.start(side), tightest, firstOpen);
    return true;
  }

  /** What the opposite side has lost, this one cannot lose. */
  private isOutOfReach(limit: number, side: Side): boolean {
    const atStake = this.terms.totals[side >> 1] - this.losses[2 * (side ^ 1)];
    return atStake <= this.capacities[limit] && this.search.tuning.skipSafeLimits;
  }

  /** Returns the first term that is light enough to be lost. */
  private keepHeavyTerms(side: Side, limit: number, from: number): number {
    const { terms } = this;
    const { weights } = terms;
    const literals = terms.literals.items;
    const values = this.search.trail.values;
    const lastEvent = this.states[STATE_SIZE * side + LAST_EVENT];
    const slack = this.capacities[limit] - this.losses[2 * side];
    let term = from;
    for (const end = terms.end(side); term < end && weights[term] > slack; term++) {
      const literal = literals[term] ^ (side & 1);
      if (values[literal] === 0)
        this.imply(literal, this.conditions.items[limit], lastEvent, weights[term] - slack);
    }
    this.search.counters.addSkim(term - from);
    return term;
  }

  private imply(literal: Literal, premise: Literal, lastEvent: number, surplus: number): void {
    this.surplus[literal >> 1] = surplus;
    this.premises[literal >> 1] = premise;
    this.search.imply(literal, this.reason, lastEvent);
  }

  /** Leaves out the latest terms as long as they weigh less than `surplus` together. */
  private pushReason(premise: Literal, lastEvent: number, surplus: number, reason: IntList): void {
    const weights = this.terms.weights;
    const literals = this.terms.literals.items;
    const stack = this.events.items;
    const before = reason.size;
    let spare = surplus;
    let walked = 0;
    for (let event = lastEvent; event !== NONE; event = stack[event + PREVIOUS], walked++) {
      const term = stack[event + TERM];
      if (weights[term] < spare) spare -= weights[term];
      else reason.push(literals[term] ^ (stack[event + SIDE] & 1));
    }
    // A reason of one term is as short as a partial sum could make it.
    if (reason.size - before > 1) {
      const row = stack[lastEvent + SIDE] >> 1;
      if (--this.patience[row] === 0) this.busyRows.push(row);
    }
    if (premise !== TRUE) reason.push(premise ^ 1);
    this.search.counters.work += (reason.size - before) >> 2;
    this.search.counters.addScan(walked);
  }
}
