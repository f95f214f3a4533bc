import { withRoom } from "../../arrays/growth.ts";
import { HeuristicKind } from "../../program/ground-program.ts";
import type { AtomLiteral } from "../../program/rules.ts";
import { ActivityOrder } from "../../search/activity-order.ts";
import { type IntStack, ListPool } from "../../search/buffers.ts";
import type { Propagator } from "../../search/interfaces.ts";
import type { Literal } from "../../search/literals.ts";
import type { Search } from "../../search/search.ts";

/** A heuristic statement over the search's literals. */
export interface Preference {
  readonly atom: AtomLiteral;
  readonly literal: Literal;
  readonly kind: HeuristicKind;
  readonly bias: number;
  readonly priority: number;
  readonly condition: Literal;
}

/** Level, sign, factor and init: the kinds that are not short for two others. */
const KINDS = 4;

/**
 * Decides by level first, then by activity, as the heuristic statements say. For each variable and kind, the
 * statement with the highest priority among those whose condition is true applies. It follows the conditions
 * as a propagator that infers nothing.
 */
export class DomainHeuristic extends ActivityOrder implements Propagator {
  private readonly preferences: Preference[] = [];
  private readonly byCondition = new ListPool();
  /** By variable and kind: the preference that applies, counted from 1. */
  private applied: Int32Array = new Int32Array(16);
  private levels: Float64Array = new Float64Array(16);
  private readonly changes: { position: number; slot: number; before: number }[] = [];
  private head = 0;

  constructor(private readonly search: Search) {
    super(search.trail, search.tuning.activityDecay, (variable) => 1 / variable);
    search.addPropagator(this);
    search.useOrder(this);
  }

  /** The program has said what the order is. */
  override shuffle(): void {}

  /** At level 0. */
  add(preference: Preference): void {
    const { kind, condition } = preference;
    if (kind === HeuristicKind.True || kind === HeuristicKind.False) {
      this.add({ ...preference, kind: HeuristicKind.Level });
      this.add({ ...preference, kind: HeuristicKind.Sign, bias: kind === HeuristicKind.True ? 1 : -1 });
      return;
    }
    this.byCondition.add(condition, this.preferences.push(preference));
    this.head = 0;
  }

  /**
   * At level 0: for each atom with a sign and a level above 0, its preferred literal; nothing if there is no
   * such atom. Atoms that share a variable may prefer opposite literals.
   */
  preferredLiterals(): Literal[] | undefined {
    const raised = this.winners(HeuristicKind.Level);
    const literals = [...this.winners(HeuristicKind.Sign).values()]
      .filter(({ atom, bias }) => bias !== 0 && (raised.get(atom)?.bias ?? 0) > 0)
      .map(({ literal, bias }) => literal ^ (bias > 0 ? 0 : 1));
    return literals.length > 0 ? literals : undefined;
  }

  override grow(): void {
    const count = this.trail.variableCount;
    this.levels = withRoom(this.levels, count);
    this.applied = withRoom(this.applied, KINDS * count);
    this.byCondition.allowKeys(2 * count);
    super.grow();
  }

  override prefers(variable: number, other: number): boolean {
    const { levels } = this;
    return levels[variable] === levels[other]
      ? super.prefers(variable, other)
      : levels[variable] > levels[other];
  }

  override bump(variables: IntStack): void {
    for (let i = 0; i < variables.size; i++) {
      const variable = variables.items[i];
      const factor = this.preferenceOf(variable, HeuristicKind.Factor);
      if (!factor) continue;
      this.scores[variable] += (factor.bias - 1) * this.increment;
      this.reposition(variable);
    }
    super.bump(variables);
  }

  propagate(): boolean {
    const { trail, byCondition } = this;
    for (; this.head < trail.size; this.head++) {
      const literal = trail.literals[this.head];
      for (let i = byCondition.start(literal); i < byCondition.end(literal); i++)
        this.offer(byCondition.items[i]);
    }
    return true;
  }

  undo(): void {
    const { changes } = this;
    this.head = Math.min(this.head, this.trail.size);
    for (let last = changes.at(-1); last && last.position >= this.trail.size; last = changes.at(-1)) {
      this.apply(last.slot, last.before);
      changes.pop();
    }
  }

  explain(): void {}

  private winners(kind: HeuristicKind): Map<AtomLiteral, Preference> {
    const winners = new Map<AtomLiteral, Preference>();
    for (const preference of this.preferences) {
      const { atom, condition, priority } = preference;
      if (preference.kind !== kind || this.trail.values[condition] <= 0) continue;
      if (priority >= (winners.get(atom)?.priority ?? priority)) winners.set(atom, preference);
    }
    return winners;
  }

  private preferenceOf(variable: number, kind: HeuristicKind): Preference | undefined {
    const number = this.applied[KINDS * variable + kind];
    return number === 0 ? undefined : this.preferences[number - 1];
  }

  private offer(number: number): void {
    const { literal, kind, priority, bias } = this.preferences[number - 1];
    const variable = literal >> 1;
    const slot = KINDS * variable + kind;
    const current = this.preferenceOf(variable, kind);
    if (current && current.priority > priority) return;
    if (this.trail.level > 0) {
      if (kind === HeuristicKind.Init) return;
      this.changes.push({ position: this.head, slot, before: this.applied[slot] });
    } else if (kind === HeuristicKind.Init)
      this.scores[variable] += (bias - (current?.bias ?? 0)) * this.increment;
    this.apply(slot, number);
  }

  private apply(slot: number, number: number): void {
    const variable = Math.floor(slot / KINDS);
    this.applied[slot] = number;
    this.levels[variable] = this.preferenceOf(variable, HeuristicKind.Level)?.bias ?? 0;
    const sign = this.preferenceOf(variable, HeuristicKind.Sign);
    if (sign && sign.bias !== 0) this.search.phases.force(sign.literal ^ (sign.bias > 0 ? 0 : 1));
    else this.search.phases.unforce(variable);
    this.reposition(variable);
  }
}
