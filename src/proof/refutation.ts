import { HeadKind } from "../program/rules.ts";
import { type Adjacency, AdjacencyBuilder } from "../support/graph.ts";
import { IntList } from "../support/lists.ts";
import { Formula, isExact, type Limit, literalOf, sumOf, type Term, TRUE } from "./formula.ts";
import type { Problem } from "./problem.ts";

/** A step that does not hold. The message says why. */
export class BadStep extends Error {}

/**
 * The steps that hold for any formula. Each keeps this invariant: every model of the formula that the refutation
 * started from extends to a model of the present one.
 */
export class Refutation {
  readonly formula: Formula;

  constructor(protected readonly problem: Problem) {
    this.formula = new Formula(problem.variableCount);
  }

  /** A clause whose negation unit propagation refutes. */
  infer(clause: IntList): void {
    this.addIf(clause, () => this.formula.conflicts());
  }

  /** A fresh variable that holds just if all the inputs do. */
  defineConjunction(variable: number, inputs: IntList): void {
    const gate = this.fresh(variable);
    const literals = [...inputs.view()];
    for (const input of literals) this.formula.addClause(IntList.of([gate ^ 1, input]));
    this.formula.addClause(IntList.of([gate, ...literals.map((input) => input ^ 1)]));
  }

  /** A fresh variable that holds just if the weights of the true literals reach the bound. */
  defineThreshold(variable: number, bound: number, terms: readonly Term[]): void {
    if (!isExact(terms)) throw new BadStep("the weights add up to more than 2^53 - 1");
    this.formula.defineThreshold(this.fresh(variable), sumOf(terms), bound);
  }

  /** Adds a clause if `isAbsurd` holds once all its literals are assumed to be false. */
  protected addIf(clause: IntList, isAbsurd: () => boolean): void {
    const { formula } = this;
    if (formula.isRefuted) return;
    const mark = formula.trail.size;
    const follows = formula.clauses.find(clause) > 0 || !this.assumeFalse(clause) || isAbsurd();
    formula.retract(mark);
    if (!follows) throw new BadStep("the clause does not follow by unit propagation");
    formula.addClause(clause);
  }

  /** Returns false if one of the literals is true. */
  protected assumeFalse({ items, size }: IntList): boolean {
    for (let i = size - 1; i >= 0; i--) if (!this.formula.assume(items[i] ^ 1)) return false;
    return true;
  }

  private fresh(variable: number): number {
    const next = this.formula.variableCount + 1;
    if (variable !== next) throw new BadStep(`the next fresh variable is ${next}, not ${variable}`);
    this.formula.addVariables(1);
    return literalOf(variable);
  }
}

/**
 * Refutes that there is an answer set or, once it has a cost bound, that there is one which is cheaper than the
 * certificate's model. Each step keeps this invariant: every such answer set extends to a model of the formula.
 */
export class AnswerSetRefutation extends Refutation {
  /** By level: the least cost that the certificate has promised for its model, and the limit that says so. */
  readonly promises: { cost: number; readonly limit: Limit }[] = [];
  /** By atom: the rules with it in the head. */
  private readonly definitions: Adjacency;
  /** By atom and by rule: the number of the last loop step that had it in its set, or looked at it. */
  private readonly atomStamps: Float64Array;
  private readonly ruleStamps: Float64Array;
  private stamp = 0;
  private readonly obstacles = new IntList();

  constructor(problem: Problem) {
    super(problem);
    const { rules, atomCount } = problem;
    const heads = new AdjacencyBuilder();
    for (let rule = 0; rule < rules.count; rule++) for (const atom of rules.head(rule)) heads.add(atom, rule);
    this.definitions = heads.build(atomCount + 1);
    this.atomStamps = new Float64Array(atomCount + 1);
    this.ruleStamps = new Float64Array(rules.count);
  }

  /**
   * A loop nogood. Where the clause is false, no rule supports the set from outside. An answer set has no atom of an
   * unfounded set, and unit propagation refutes that they are all false.
   */
  inferFromLoop(atoms: IntList, clause: IntList): void {
    const { formula, atomStamps, ruleStamps } = this;
    const { starts, values: rules } = this.definitions;
    const stamp = ++this.stamp;
    const set = atoms.view();
    for (const atom of set) {
      if (this.problem.inputs[atom]) throw new BadStep(`atom ${atom} is external, and needs no support`);
      atomStamps[atom] = stamp;
    }
    this.addIf(clause, () => {
      for (const atom of set)
        for (let i = starts[atom]; i < starts[atom + 1]; i++) {
          if (ruleStamps[rules[i]] !== stamp && !this.isBlocked(rules[i]))
            throw new BadStep(`ground rule ${rules[i] + 1} may support the set from outside`);
          ruleStamps[rules[i]] = stamp;
        }
      return !set.every((atom) => formula.assume(literalOf(-atom))) || formula.conflicts();
    });
  }

  /**
   * Promises that the certificate's model costs at most so much at a level. An answer set that is cheaper is so at some
   * level. If it is at none above this one, it ties with the model there. So here its cost, plus 1 if it is cheaper, is
   * at most the model's.
   */
  bound(level: number, cost: number): void {
    const { formula, problem, promises } = this;
    const cheaper = problem.costTerms.map((_, each) => problem.cheaperAt(each));
    if (level < 0 || level >= cheaper.length) throw new BadStep(`the costs have no level ${level}`);
    if (!formula.isRefuted && cheaper.some((literal, each) => each < level && formula.values[literal] >= 0))
      throw new BadStep("an answer set may still be cheaper at a higher priority");
    if (promises.length === 0) formula.addClause(IntList.of(cheaper));
    const promise = promises[level];
    if (!promise) {
      const sum = sumOf([...problem.costTerms[level], [cheaper[level], 1]]);
      if (cost > sum.constant + sum.total) throw new BadStep("no model can cost so much");
      promises[level] = { cost, limit: formula.addLimit(TRUE, sum, cost) };
    } else if (cost < promise.cost) {
      formula.tighten(promise.limit, promise.cost - cost);
      promise.cost = cost;
    }
  }

  /**
   * A rule supports the set from outside only if its body holds without the set's atoms and, unless it is a choice,
   * its heads outside the set are false. Tells whether the assumptions rule that out.
   */
  private isBlocked(rule: number): boolean {
    const { formula, problem, atomStamps, stamp } = this;
    const { rules } = problem;
    const mayCount = (signed: number): boolean =>
      formula.values[literalOf(signed)] >= 0 && (signed < 0 || atomStamps[signed] !== stamp);
    if (!problem.bodyReaches(rule, mayCount)) return true;
    const obstacles = problem.negatedBody(rule, literalOf, this.obstacles);
    if (rules.headKind(rule) !== HeadKind.Choice)
      for (const atom of rules.head(rule)) if (atomStamps[atom] !== stamp) obstacles.push(literalOf(atom));
    const mark = formula.trail.size;
    const isBlocked = !this.assumeFalse(obstacles) || formula.conflicts(mark);
    formula.retract(mark);
    return isBlocked;
  }
}
