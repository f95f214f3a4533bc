import { HeuristicKind } from "../../program/ground-program.ts";
import { type AtomLiteral, keyOf } from "../../program/rules.ts";
import { ActivityOrder } from "../../search/decide/activity-order.ts";
import type { Propagator } from "../../search/interfaces.ts";
import { ListPool } from "../../search/list-pool.ts";
import type { Literal } from "../../search/literals.ts";
import type { Search } from "../../search/search.ts";
import { FloatList, IntList, withRoom } from "../../support/lists.ts";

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
  /** By preference, counted from 1. Number 0 stands for none, with no bias and the lowest priority. */
  private readonly keys = IntList.of([0]);
  private readonly literals = IntList.of([0]);
  private readonly kinds = IntList.of([0]);
  private readonly conditions = IntList.of([0]);
  private readonly biases = FloatList.of([0]);
  private readonly priorities = FloatList.of([Number.NEGATIVE_INFINITY]);
  private keyLimit = 0;
  private readonly byCondition = new ListPool();
  /** By variable and kind: the preference that applies, or 0. */
  private applied: Int32Array = new Int32Array(16);
  private levels: Float64Array = new Float64Array(16);
  /** Each is [ slot in `applied` | what it held before | trail position ]. */
  private readonly changes = new IntList();
  private head = 0;

  constructor(private readonly search: Search) {
    super(search.trail, search.tuning, (variable) => 1 / variable);
    search.addPropagator(this);
    search.useOrder(this);
  }

  /** The program has said what the order is. */
  override shuffle(): void {}

  override group(): void {}

  /** At level 0. */
  add(preference: Preference): void {
    const { kind, bias } = preference;
    if (kind === HeuristicKind.True || kind === HeuristicKind.False) {
      this.store(preference, HeuristicKind.Level, bias);
      this.store(preference, HeuristicKind.Sign, kind === HeuristicKind.True ? 1 : -1);
    } else this.store(preference, kind, bias);
    this.head = 0;
  }

  /**
   * At level 0: for each atom with a sign and a level above 0, its preferred literal; nothing if there is no
   * such atom. Atoms that share a variable may prefer opposite literals.
   */
  preferredLiterals(): Literal[] | undefined {
    const biases = this.biases.items;
    const raised = this.winners(HeuristicKind.Level);
    const signs = this.winners(HeuristicKind.Sign);
    const literals: Literal[] = [];
    for (let key = 0; key < signs.length; key++) {
      const bias = biases[signs[key]];
      if (bias !== 0 && biases[raised[key]] > 0)
        literals.push(this.literals.items[signs[key]] ^ (bias > 0 ? 0 : 1));
    }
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

  /** Levels hold for random decisions too, as minimal models depend on them. */
  protected override mayReplace(variable: number, first: number): boolean {
    return this.levels[variable] === this.levels[first];
  }

  override bump(variables: IntList): void {
    for (let i = 0; i < variables.size; i++) {
      const variable = variables.items[i];
      const factor = this.applied[KINDS * variable + HeuristicKind.Factor];
      if (factor === 0) continue;
      this.scores[variable] += (this.biases.items[factor] - 1) * this.increment;
      this.reposition(variable);
    }
    super.bump(variables);
  }

  propagate(): boolean {
    const { trail, byCondition } = this;
    const { counters } = this.search;
    for (; this.head < trail.size; this.head++) {
      if (byCondition.isUsed[trail.literals[this.head]] === 0) continue;
      const start = byCondition.start(trail.literals[this.head]);
      const end = byCondition.end(trail.literals[this.head]);
      for (let i = start; i < end; i++) this.offer(byCondition.items[i]);
      counters.work += end - start;
    }
    return true;
  }

  undo(): void {
    const { changes } = this;
    const { size } = this.trail;
    this.head = Math.min(this.head, size);
    for (const { items } = changes; changes.size > 0 && items[changes.size - 1] >= size; changes.size -= 3)
      this.apply(items[changes.size - 3], items[changes.size - 2]);
  }

  explain(): void {}

  private store({ atom, literal, condition, priority }: Preference, kind: HeuristicKind, bias: number): void {
    this.byCondition.add(condition, this.keys.size);
    this.keys.push(keyOf(atom));
    this.keyLimit = Math.max(this.keyLimit, keyOf(atom) + 1);
    this.literals.push(literal);
    this.kinds.push(kind);
    this.conditions.push(condition);
    this.biases.push(bias);
    this.priorities.push(priority);
  }

  /** By the key of an atom: the preference of this kind that applies to it, or 0. */
  private winners(kind: HeuristicKind): Int32Array {
    const winners = new Int32Array(this.keyLimit);
    const priorities = this.priorities.items;
    for (let preference = 1; preference < this.keys.size; preference++) {
      const key = this.keys.items[preference];
      if (this.kinds.items[preference] !== kind || this.trail.values[this.conditions.items[preference]] <= 0)
        continue;
      if (priorities[preference] >= priorities[winners[key]]) winners[key] = preference;
    }
    return winners;
  }

  private offer(preference: number): void {
    const kind = this.kinds.items[preference];
    const variable = this.literals.items[preference] >> 1;
    const slot = KINDS * variable + kind;
    const current = this.applied[slot];
    if (this.priorities.items[current] > this.priorities.items[preference]) return;
    if (this.trail.level > 0) {
      if (kind === HeuristicKind.Init) return;
      this.changes.push(slot);
      this.changes.push(current);
      this.changes.push(this.head);
    } else if (kind === HeuristicKind.Init)
      this.scores[variable] += (this.biases.items[preference] - this.biases.items[current]) * this.increment;
    this.apply(slot, preference);
  }

  private apply(slot: number, preference: number): void {
    const { applied } = this;
    const biases = this.biases.items;
    const variable = Math.floor(slot / KINDS);
    applied[slot] = preference;
    this.levels[variable] = biases[applied[KINDS * variable + HeuristicKind.Level]];
    const sign = applied[KINDS * variable + HeuristicKind.Sign];
    if (biases[sign] !== 0) this.search.phases.force(this.literals.items[sign] ^ (biases[sign] > 0 ? 0 : 1));
    else this.search.phases.unforce(variable);
    this.reposition(variable);
  }
}
