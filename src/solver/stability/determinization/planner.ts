import { type Literal, TRUE } from "../../../search/literals.ts";
import { DefinitionTest } from "./definitions.ts";
import { type Clause, type CountedTask, type Formula, LITERAL_WORK, Role } from "./formula.ts";
import type { SkolemFunction, Strategy } from "./strategy.ts";

/** Returns the values of a model of the formula with the given literals, if there is one. */
export type ModelFinder = (literals: readonly Literal[]) => CountedTask<Int8Array | undefined>;

/**
 * Places the variables of a formula in a row, which gives each its function: a clause belongs to its last variable. A
 * variable comes next if its clauses define it, or if it has all the clauses of one of its literals. Failing that, one is
 * decided, and is usually as in a given model.
 *
 * This class decides in the order given. If that is from the inputs on, the gates are computed forwards.
 */
export class StrategyPlanner {
  protected readonly strategy: SkolemFunction[] = [];
  protected readonly occurrences: number[][];
  protected readonly isPlaced: Uint8Array;
  /** By clause: how many of its variables are not placed. */
  protected readonly open: Int32Array;
  protected work = 0;
  private readonly test: DefinitionTest;
  /** By literal: the clauses in which it is the only one that is not placed. */
  private readonly owned: Clause[][];
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;

  constructor(
    protected readonly formula: Formula,
    private readonly order: readonly number[],
    protected model: Int8Array,
  ) {
    const { clauses, variableCount } = formula;
    this.occurrences = formula.occurrences();
    this.test = new DefinitionTest(variableCount);
    this.isPlaced = new Uint8Array(variableCount);
    this.isQueued = new Uint8Array(variableCount);
    this.open = Int32Array.from(clauses, (clause) => clause.length);
    this.owned = this.occurrences.map(() => []);
    for (const clause of clauses) if (clause.length === 1) this.owned[clause[0]].push(clause);
  }

  *plan(): CountedTask<Strategy> {
    const { formula, occurrences, isPlaced, queue } = this;
    for (const input of formula.inputs.values()) this.markPlaced(input >> 1);
    const isUsed = (variable: number): boolean =>
      occurrences[2 * variable].length + occurrences[2 * variable + 1].length > 0;
    const variables = this.order.filter((variable) => isUsed(variable) && !isPlaced[variable]);
    for (const variable of variables) this.wake(variable);
    for (let head = 0, next = 0; next < variables.length; this.work = 1) {
      if (head < queue.length) this.placeIfImplied(queue[head++]);
      else if (isPlaced[variables[next]]) next++;
      else yield* this.decide(variables[next]);
      yield LITERAL_WORK * this.work;
    }
    return this.strategy;
  }

  /** `next` is the first variable of the order that is not placed. */
  protected *decide(next: number): CountedTask {
    this.place(this.valueOf(next), true);
    yield 1;
  }

  protected valueOf(variable: number): Literal {
    return this.model[2 * variable] > 0 ? 2 * variable : 2 * variable + 1;
  }

  protected place(usual: Literal, isDecided: boolean): void {
    const { model } = this;
    const forcing = this.owned[usual ^ 1];
    this.strategy.push({ usual, forcing, atRisk: this.owned[usual], isDecided });
    // The model takes the function's value, and is still a model.
    if (forcing.every((clause) => clause.some((literal) => literal !== (usual ^ 1) && model[literal] > 0))) {
      model[usual] = 1;
      model[usual ^ 1] = -1;
    }
    this.markPlaced(usual >> 1);
  }

  protected markPlaced(variable: number): void {
    const { open, isPlaced } = this;
    isPlaced[variable] = 1;
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      for (const index of this.occurrences[literal]) {
        this.work += 2;
        if (--open[index] !== 1) continue;
        const clause = this.formula.clauses[index];
        const last = clause.find((other) => !isPlaced[other >> 1]) as Literal;
        this.owned[last].push(clause);
        this.wake(last >> 1);
      }
    }
  }

  private placeIfImplied(variable: number): void {
    const { owned, occurrences, test } = this;
    const [positive, negative] = [2 * variable, 2 * variable + 1];
    this.isQueued[variable] = 0;
    if (this.isPlaced[variable]) return;
    if (owned[positive].length === occurrences[positive].length) this.place(negative, false);
    else if (owned[negative].length === occurrences[negative].length) this.place(positive, false);
    else if (owned[positive].length > 0 && owned[negative].length > 0) {
      const isDefined = test.defines(owned[positive].concat(owned[negative]), variable);
      this.work += test.work;
      if (isDefined)
        this.place(owned[positive].length <= owned[negative].length ? negative : positive, false);
    }
  }

  private wake(variable: number): void {
    if (!this.isQueued[variable]) this.queue.push(variable);
    this.isQueued[variable] = 1;
  }
}

/**
 * Traces a wanted output back to its inputs. A demand is a clause whose output is placed, and that the placed variables
 * leave false in the model. This planner decides the variables of the demands first.
 */
export class BackwardPlanner extends StrategyPlanner {
  /** By clause: its last variable in the order, and whether the model satisfies it by a placed one. */
  private readonly outputs: Int32Array;
  private readonly isMet: Uint8Array;
  /**
   * Queues, the most urgent first: the demands with a literal that is in no other clause, which choose between ways to
   * go on; those with just one variable left; and all.
   */
  private readonly demands = [new Set<number>(), new Set<number>(), new Set<number>()];
  private readonly placed: Literal[] = [];

  constructor(
    formula: Formula,
    order: readonly number[],
    model: Int8Array,
    private readonly findModel: ModelFinder,
    /** By literal: how often this planner and those before it have chosen it. */
    private readonly tries: Int32Array,
  ) {
    super(formula, order, model);
    const ranks = new Int32Array(formula.variableCount);
    for (const [rank, variable] of order.entries())
      ranks[variable] = formula.isInput(2 * variable) ? -1 : rank;
    const later = (a: Literal, b: Literal): Literal => (ranks[a >> 1] > ranks[b >> 1] ? a : b);
    this.outputs = Int32Array.from(formula.clauses, (clause) => clause.reduce(later, TRUE) >> 1);
    this.isMet = new Uint8Array(formula.clauses.length);
    // A rule for the root has no output left. If its body has only derived atoms, it is a choice from the start.
    const isUnderived = (literal: Literal): boolean =>
      (literal & 1) === 1 && formula.roles[literal >> 1] === Role.Derived;
    for (const [index, clause] of formula.clauses.entries())
      if (
        clause.some(isUnderived) &&
        clause.every((literal) => isUnderived(literal) || formula.isInput(literal))
      )
        this.demands[0].add(index);
  }

  /** Leaves a demand to its least tried literal, if some model allows that. The others are decided false. */
  protected override *decide(next: number): CountedTask {
    const [index] = this.demands.find((queue) => queue.size > 0) ?? [];
    if (index === undefined) return yield* super.decide(next);
    const left = this.formula.clauses[index].filter((literal) => !this.isPlaced[literal >> 1]);
    const chosen = left.reduce((a, b) => (this.tries[b] < this.tries[a] ? b : a));
    this.tries[chosen]++;
    const wanted = left.map((literal) => (literal === chosen ? literal : literal ^ 1));
    if (wanted.some((literal) => this.model[literal] < 0))
      this.model = (yield* this.findModel(this.placed.concat(wanted))) ?? this.model;
    const unwanted = left.filter((literal) => this.model[literal] < 0);
    for (const literal of unwanted.length > 0 ? unwanted : [chosen])
      this.place(this.valueOf(literal >> 1), true);
  }

  protected override markPlaced(variable: number): void {
    const { demands, isMet, isPlaced, open, outputs, occurrences } = this;
    const [choices, pressing, all] = demands;
    const isOption = (literal: Literal): boolean =>
      !isPlaced[literal >> 1] && occurrences[literal].length === 1;
    super.markPlaced(variable);
    const literal = this.valueOf(variable);
    this.placed.push(literal);
    for (const index of occurrences[literal]) {
      isMet[index] = 1;
      for (const queue of demands) queue.delete(index);
    }
    for (const index of occurrences[literal ^ 1]) {
      if (isMet[index] || !isPlaced[outputs[index]]) continue;
      if (!all.has(index) && this.formula.clauses[index].some(isOption)) choices.add(index);
      all.add(index);
      if (open[index] === 1) pressing.add(index);
    }
  }
}
