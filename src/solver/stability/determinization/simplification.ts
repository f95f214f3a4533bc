/** Simplifications that leave a formula satisfiable for just the same values of its inputs. */
import type { Literal } from "../../../search/literals.ts";
import { type Clause, type CountedTask, clash, type Formula, LITERAL_WORK, toClause } from "./formula.ts";

/** No variable is resolved away through a longer clause, as a chain of them would take quadratic time. */
const LONGEST_RESOLVED = 64;

/** The clauses of a formula while some come and go, and the literals that are worth another look. */
class Workbench {
  readonly clauses: (Clause | undefined)[];
  work = 0;
  private readonly occurrences: number[][];
  private readonly queue: Literal[] = [];
  private readonly isQueued: Uint8Array;

  constructor(readonly formula: Formula) {
    this.clauses = formula.clauses;
    this.occurrences = formula.occurrences();
    this.isQueued = new Uint8Array(this.occurrences.length);
    for (let literal = 2; literal < this.occurrences.length; literal += 2) this.wake(literal);
  }

  /** Tries a step on each literal that is no input, until nothing changes. */
  *exhaust(step: (literal: Literal) => void): CountedTask {
    for (const literal of this.queue) {
      this.isQueued[literal] = 0;
      this.work = 1;
      step(literal);
      yield LITERAL_WORK * this.work;
    }
    this.formula.clauses = this.clauses.filter((clause) => clause !== undefined);
  }

  /** The indices of the clauses that have a literal. */
  having(literal: Literal): readonly number[] {
    const indices = this.occurrences[literal];
    let size = 0;
    for (const index of indices) if (this.clauses[index]) indices[size++] = index;
    this.work += indices.length;
    if (size < indices.length) indices.length = size;
    return indices;
  }

  /** One that has not been removed. */
  clause(index: number): Clause {
    return this.clauses[index] as Clause;
  }

  add(clause: Clause): void {
    for (const literal of clause) this.occurrences[literal].push(this.clauses.length);
    this.clauses.push(clause);
  }

  remove(index: number): void {
    for (const literal of this.clause(index)) this.wake(literal);
    this.work += this.clause(index).length;
    this.clauses[index] = undefined;
  }

  private wake(either: Literal): void {
    if (this.formula.isInput(either)) return;
    for (let literal = either & ~1; literal <= (either | 1); literal++) {
      if (!this.isQueued[literal]) this.queue.push(literal);
      this.isQueued[literal] = 1;
    }
  }
}

/** Resolves a literal's variable away if the literal is a unit, or is in one clause that can stand in for it. */
function substitute(bench: Workbench, literal: Literal): void {
  const own = bench.having(literal);
  const opposite = bench.having(literal ^ 1);
  const source = own.length === 1 ? own[0] : own.find((index) => bench.clause(index).length === 1);
  if (source !== undefined) {
    const rest = bench.clause(source).filter((other) => other !== literal);
    const isAlias = rest.filter((other) => !bench.formula.isInput(other)).length <= 1;
    if (!isAlias && opposite.length > 1) return;
    const isLong = (index: number): boolean => bench.clause(index).length + rest.length > LONGEST_RESOLVED;
    if (rest.length > 1 && opposite.some(isLong)) return;
    for (const index of opposite) {
      const resolvent = toClause(rest.concat(bench.clause(index).filter((other) => other !== (literal ^ 1))));
      if (resolvent) bench.add(resolvent);
    }
  } else if (own.length > 0) return;
  for (const index of own) bench.remove(index);
  for (const index of opposite) bench.remove(index);
}

/**
 * Undoes the ways to write a clause as rules: the two atoms of `e | f` become the literals of one variable, and an atom
 * that only passes a derivation on is replaced by its body.
 */
export function removeAliases(formula: Formula): CountedTask {
  const bench = new Workbench(formula);
  return bench.exhaust((literal) => substitute(bench, literal));
}

function resolveAway(bench: Workbench, literal: Literal): void {
  const own = bench.having(literal);
  const opposite = bench.having(literal ^ 1);
  for (const first of own) {
    for (const second of opposite) {
      const literals = bench.clause(first).concat(bench.clause(second));
      const resolvent = toClause(literals.filter((other) => other >> 1 !== literal >> 1));
      if (resolvent) bench.add(resolvent);
    }
  }
  for (const index of own.concat(opposite)) bench.remove(index);
}

/** If a literal has just the clauses of an and-gate with two inputs and one reader: the literals that it implies. */
function impliedByInnerGate(bench: Workbench, literal: Literal): Literal[] {
  if (bench.formula.isInput(literal)) return [];
  const own = bench.having(literal);
  const opposite = bench.having(literal ^ 1);
  if (own.length > 2 || opposite.length > 3 || own.some((index) => bench.clause(index).length > 3)) return [];
  const clauses = opposite.map((index) => bench.clause(index));
  if (clauses.some((clause) => clause.length > 3)) return [];
  return clauses.filter((clause) => clause.length === 2).map(([a, b]) => (a === (literal ^ 1) ? b : a));
}

/** Makes one gate of an xor or if-then-else that is spelled as "a and b, or not a and c", so that it can be turned round. */
export function foldInnerGates(formula: Formula): CountedTask {
  const bench = new Workbench(formula);
  return bench.exhaust((literal) => {
    const implied = impliedByInnerGate(bench, literal);
    if (implied.length < 2) return;
    const isOtherCase = (other: Literal): boolean =>
      other !== literal && impliedByInnerGate(bench, other).some((each) => implied.includes(each ^ 1));
    const other = bench
      .having(literal)
      .flatMap((index) => bench.clause(index))
      .find(isOtherCase);
    if (other === undefined) return;
    resolveAway(bench, literal);
    resolveAway(bench, other);
  });
}

/**
 * A clause is blocked if all its resolvents on one literal are tautologies. Without such clauses, a gate keeps only the
 * direction that the formula needs, and a wrong guess at its value matters less.
 */
export function removeBlockedClauses(formula: Formula): CountedTask {
  const bench = new Workbench(formula);
  return bench.exhaust((literal) => {
    const opposite = bench.having(literal ^ 1);
    for (const index of bench.having(literal)) {
      const clause = bench.clause(index);
      let clashing = 0;
      while (clashing < opposite.length && clash(clause, bench.clause(opposite[clashing]), literal))
        clashing++;
      bench.work += clashing;
      if (clashing === opposite.length) bench.remove(index);
    }
  });
}
