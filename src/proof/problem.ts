import { inputError } from "../program/diagnostics.ts";
import { ExternalValue, type GroundProgram } from "../program/ground-program.ts";
import { HeadKind, type RuleList } from "../program/rules.ts";
import { IntList } from "../support/lists.ts";
import { inSlices, type Task } from "../support/task.ts";
import { FALSE, isExact, literalOf, sumOf, type Term, TRUE, type WeightedSum } from "./formula.ts";

/** Takes the formula that a refutation starts from. */
export interface Constraints {
  addClause(literals: IntList): void;
  /** The literal holds just if the sum is at least `bound`. */
  defineThreshold(literal: number, sum: WeightedSum, bound: number): void;
}

/** Gives the literal for a signed atom of a rule. */
type Reading = (signed: number) => number;

/** By atom: 1 if it is in the set. */
export type AtomSet = Uint8Array;

/**
 * What a certificate is about: a ground program, read as formulas. Their variables are, from 1 on, the atoms, then one
 * for each weight body, then one for each priority.
 */
export class Problem {
  readonly rules: RuleList;
  readonly atomCount: number;
  readonly variableCount: number;
  /** By rule: the literal of its weight body, or 0. */
  readonly weightBodies: Int32Array;
  /** The terms of each priority, the highest first. */
  readonly costTerms: Term[][];
  /** The external atoms that may be true without a rule. */
  readonly inputs: AtomSet;
  /** The literals that every answer set has, by assumption or as the value of an external. */
  private readonly required: number[];

  constructor(private readonly program: GroundProgram) {
    if (program.edges.sources.size > 0) throw inputError("proofs do not cover #edge", "Say it with rules.");
    if (program.theory.count > 0) throw inputError("proofs do not cover theory atoms");
    const { rules, atomCount } = program;
    this.rules = rules;
    this.atomCount = atomCount;
    let variable = atomCount;
    this.weightBodies = new Int32Array(rules.count);
    for (let i = 0; i < rules.count; i++) if (rules.isWeighted(i)) this.weightBodies[i] = 2 * ++variable;
    this.costTerms = costTermsOf(program);
    this.variableCount = variable + this.costTerms.length;
    this.inputs = new Uint8Array(atomCount + 1);
    this.required = Array.from(program.assumptions.view(), literalOf);
    for (const [atom, value] of externalsOf(program)) {
      if (value === ExternalValue.Free || value === ExternalValue.True) this.inputs[atom] = 1;
      if (value !== ExternalValue.Free) this.required.push(literalOf(this.inputs[atom] ? atom : -atom));
    }
  }

  /** The literal for "at this level, the answer set costs less than the certificate's model". */
  cheaperAt(level: number): number {
    return 2 * (this.variableCount - this.costTerms.length + 1 + level);
  }

  /** It tells a mix-up from a fault. Soundness does not rest on it, as every step is checked against the program. */
  hash(): number {
    const { rules, minimize, externals, assumptions } = this.program;
    const tables = [rules.data, rules.starts, rules.weights, assumptions];
    let [low, high] = [this.atomCount, 1];
    for (const { items, size } of [...tables, ...Object.values(minimize), ...Object.values(externals)]) {
      for (let i = 0; i <= size; i++) {
        const value = i < size ? items[i] : size;
        low = Math.imul(low ^ (low >>> 15) ^ value, 0x85ebca6b);
        high = Math.imul(high ^ (high >>> 13) ^ low ^ (value / 2 ** 32), 0xc2b2ae35);
      }
    }
    return (high >>> 12) * 2 ** 32 + (low >>> 0);
  }

  /** States what every answer set satisfies: the rules, read as implications. */
  *stateRules(into: Constraints): Task {
    const clause = new IntList();
    for (const literal of this.required) into.addClause(IntList.of([literal]));
    yield* this.forEachRule((rule) => {
      this.defineBody(rule, literalOf, into);
      if (this.rules.headKind(rule) !== HeadKind.Choice)
        into.addClause(this.clauseOf(rule, literalOf, clause));
    });
  }

  /** States that the atoms are a proper subset of the model, and satisfy the reduct by it. */
  *stateSmallerModel(model: AtomSet, into: Constraints): Task {
    const { rules, inputs } = this;
    const inReduct = (signed: number): number =>
      signed < 0 ? (model[-signed] ? FALSE : TRUE) : model[signed] ? literalOf(signed) : FALSE;
    const clause = new IntList();
    const dropsOne = new IntList();
    for (let atom = 1; atom <= this.atomCount; atom++) {
      if (model[atom] && !inputs[atom]) dropsOne.push(literalOf(-atom));
      else into.addClause(IntList.of([literalOf(model[atom] ? atom : -atom)]));
    }
    yield* this.forEachRule((rule) => {
      // A body that fails in the model fails in its subsets too.
      if (!this.bodyHolds(rule, model)) return;
      this.defineBody(rule, inReduct, into);
      if (rules.headKind(rule) !== HeadKind.Choice) into.addClause(this.clauseOf(rule, inReduct, clause));
      else
        for (const atom of rules.head(rule).filter((atom) => model[atom])) {
          this.negatedBody(rule, inReduct, clause).push(literalOf(atom));
          into.addClause(clause);
        }
    });
    into.addClause(dropsOne);
  }

  /** What keeps a set of atoms from being a model, if anything does. */
  violation(model: AtomSet): string | undefined {
    const { rules } = this;
    if (!this.required.every((literal) => holds(literal, model)))
      return "an assumption or an external's value";
    for (let rule = 0; rule < rules.count; rule++) {
      if (rules.headKind(rule) === HeadKind.Choice || !this.bodyHolds(rule, model)) continue;
      if (!rules.head(rule).some((atom) => model[atom])) return `ground rule ${rule + 1}`;
    }
    return undefined;
  }

  costsOf(model: AtomSet): number[] {
    return this.costTerms.map((terms) =>
      terms.reduce((cost, [literal, weight]) => (holds(literal, model) ? cost + weight : cost), 0),
    );
  }

  /** The clause of a rule that is no choice. */
  clauseOf(rule: number, read: Reading, into: IntList): IntList {
    this.negatedBody(rule, read, into);
    for (const atom of this.rules.head(rule)) into.push(read(atom));
    return into;
  }

  /** Whether the body holds if just those of its signed atoms count that `counts` picks. */
  bodyReaches(rule: number, counts: (signed: number) => boolean): boolean {
    const { rules } = this;
    const data = rules.data.items;
    const start = rules.bodyStart(rule);
    const isWeighted = rules.isWeighted(rule);
    let sum = 0;
    for (let i = start, end = rules.bodyEnd(rule); i < end; i++) {
      if (!isWeighted && !counts(data[i])) return false;
      if (isWeighted && counts(data[i])) sum += rules.weights.items[rules.weightStart(rule) + i - start];
    }
    return !isWeighted || sum >= rules.bound(rule);
  }

  /** Literals that are all false just if the body holds. */
  negatedBody(rule: number, read: Reading, into: IntList): IntList {
    const { rules } = this;
    into.clear();
    if (rules.isWeighted(rule)) into.push(this.weightBodies[rule] ^ 1);
    else for (const signed of rules.body(rule)) into.push(read(signed) ^ 1);
    return into;
  }

  private bodyHolds(rule: number, model: AtomSet): boolean {
    return this.bodyReaches(rule, (signed) => holds(literalOf(signed), model));
  }

  private defineBody(rule: number, read: Reading, into: Constraints): void {
    const { rules } = this;
    if (!rules.isWeighted(rule)) return;
    const first = rules.weightStart(rule);
    const terms = [...rules.body(rule)].map(
      (signed, i): Term => [read(signed), rules.weights.items[first + i]],
    );
    into.defineThreshold(this.weightBodies[rule], sumOf(terms), rules.bound(rule));
  }

  private forEachRule(visit: (rule: number) => void): Task {
    return inSlices(0, this.rules.count, (from, to) => {
      for (let rule = from; rule < to; rule++) visit(rule);
    });
  }
}

/** For a literal of an atom, or a constant. */
export function holds(literal: number, model: AtomSet): boolean {
  return (literal <= FALSE ? 1 : model[literal >> 1]) !== (literal & 1);
}

function costTermsOf({ minimize }: GroundProgram): Term[][] {
  const levels = new Map<number, Term[]>();
  minimize.priorities.view().forEach((priority, row) => {
    if (!levels.has(priority)) levels.set(priority, []);
    levels.get(priority)?.push([literalOf(minimize.literals.items[row]), minimize.weights.items[row]]);
  });
  if (![...levels.values()].every(isExact))
    throw inputError("the weights at one priority add up to more than 2^53 - 1", "Scale them down.");
  return [...levels].sort(([a], [b]) => b - a).map(([, terms]) => terms);
}

/** The last value of each external. A release is final, and a rule for the atom overrides any value. */
function externalsOf({ externals, rules }: GroundProgram): Map<number, ExternalValue> {
  const values = new Map<number, ExternalValue>();
  externals.atoms.view().forEach((atom, row) => {
    if (values.get(atom) !== ExternalValue.Release) values.set(atom, externals.values.items[row]);
  });
  for (let rule = 0; rule < rules.count && values.size > 0; rule++)
    for (const atom of rules.head(rule)) values.delete(atom);
  return values;
}
