/**
 * A rule cannot negate an atom of its own cycle, so a saturation program has two atoms, or rails, for one truth value:
 * the heads of `t | f`, or two atoms whose rules derive just one of them. No gate shows until the two are one variable.
 */
import { FALSE, type Literal } from "../../../search/literals.ts";
import { DefinitionTest } from "./definitions.ts";
import {
  type Clause,
  type CountedTask,
  clash,
  type Formula,
  LITERAL_WORK,
  Role,
  toClause,
} from "./formula.ts";

/** An atom with more rules is taken for no rail. */
const MOST_RULES = 64;
/** An atom is compared with no more than so many others that read the same variables. */
const MOST_RIVALS = 16;

/** A derived atom, with the negated body of each rule. */
interface Rail {
  readonly literal: Literal;
  readonly bodies: readonly Clause[];
}

class RailMerger {
  work = 0;
  /** By variable: the literal that stands for it. */
  private readonly images: Int32Array;
  /** The rails that stand for themselves, by the variables that they read. */
  private readonly rivals = new Map<string, Rail[]>();
  /** The image of each atom so far, by its bodies. */
  private readonly known = new Map<string, Literal>();
  private readonly test: DefinitionTest;

  constructor(private readonly formula: Formula) {
    this.images = Int32Array.from(formula.roles, (_, variable) => 2 * variable);
    this.test = new DefinitionTest(formula.variableCount);
  }

  rewrite(literals: readonly Literal[]): Clause | undefined {
    this.work += literals.length;
    return toClause(literals.map((literal) => this.images[literal >> 1] ^ (literal & 1)));
  }

  /** Nothing but the disjunction of the two needs either to be true. */
  mergeHeads([first, second]: Clause): void {
    this.images[first >> 1] = second ^ 1;
  }

  /** The bodies of the rules have their images already. */
  mergeDerived(literal: Literal, rules: readonly Clause[]): void {
    const bodies = rules
      .map((rule) => this.rewrite(rule.filter((other) => other !== literal)))
      .filter((body) => body !== undefined);
    this.images[literal >> 1] = this.imageOf({ literal, bodies });
  }

  private imageOf(rail: Rail): Literal {
    const { bodies } = rail;
    if (bodies.length === 0) return FALSE;
    if (bodies.length === 1 && bodies[0].length === 1) return bodies[0][0] ^ 1;
    const key = bodies.map(String).sort().join(";");
    const image = this.known.get(key) ?? this.findComplement(rail);
    this.known.set(key, image);
    return image;
  }

  /** Returns the complement of the other rail, or else the rail's own literal. */
  private findComplement(rail: Rail): Literal {
    const key = [...new Set(rail.bodies.flat().map((literal) => literal >> 1))].sort().join();
    const rivals = this.rivals.get(key) ?? [];
    const other = rivals.find((rival) => this.areComplementary(rail, rival));
    if (other) {
      this.formula.roles[other.literal >> 1] = Role.Guess;
      return other.literal ^ 1;
    }
    if (rivals.length < MOST_RIVALS) this.rivals.set(key, [...rivals, rail]);
    return rail.literal;
  }

  /** Whether no bodies of the two can hold together, and some body always holds. */
  private areComplementary(first: Rail, second: Rail): boolean {
    this.work += first.bodies.length * second.bodies.length;
    return (
      first.bodies.every((body) => second.bodies.every((other) => clash(body, other))) &&
      this.test.defines(first.bodies.concat(second.bodies), first.literal >> 1)
    );
  }
}

/**
 * Makes one variable of each two rails, and of derived atoms with the same rules. That holds in the models that have no
 * more true atoms than they must, so the formula stays satisfiable for just the same values of its inputs.
 */
export function* mergeRails(formula: Formula): CountedTask {
  const { clauses, roles, variableCount } = formula;
  const occurrences = formula.occurrences();
  const merger = new RailMerger(formula);
  const variablesOf = (role: Role): number[] =>
    Array.from(roles.keys()).filter((variable) => roles[variable] === role);
  const [derived, guesses] = [variablesOf(Role.Derived), variablesOf(Role.Guess)];

  // Derived atoms go after those in their bodies, and so never if they lie on a cycle.
  const headOf = new Int32Array(clauses.length);
  const waiting = new Int32Array(variableCount);
  for (const variable of derived) for (const index of occurrences[2 * variable]) headOf[index] = variable;
  for (const variable of derived.concat(guesses))
    for (const index of occurrences[2 * variable + 1]) waiting[headOf[index]]++;
  const ready = derived.filter((variable) => waiting[variable] === 0);
  const release = (variable: number): void => {
    for (const index of occurrences[2 * variable + 1])
      if (headOf[index] !== 0 && --waiting[headOf[index]] === 0) ready.push(headOf[index]);
  };
  function* mergeReady(): CountedTask {
    for (const variable of ready) {
      const rules = occurrences[2 * variable].map((index) => clauses[index]);
      merger.work = 1;
      if (rules.length <= MOST_RULES) merger.mergeDerived(2 * variable, rules);
      release(variable);
      yield LITERAL_WORK * merger.work;
    }
    ready.length = 0;
  }

  // What needs no guess goes first. The saturating atom may be among it, and is then found false.
  yield* mergeReady();
  const isLoneHead = (literal: Literal): boolean =>
    (literal & 1) === 0 &&
    roles[literal >> 1] === Role.Guess &&
    occurrences[literal].length <= MOST_RULES &&
    occurrences[literal].filter((index) => merger.rewrite(clauses[index])).length === 1;
  for (const clause of clauses)
    if (clause.length === 2 && merger.rewrite(clause) && clause.every(isLoneHead)) merger.mergeHeads(clause);
  guesses.forEach(release);
  yield* mergeReady();

  merger.work = 0;
  formula.clauses = clauses.map((clause) => merger.rewrite(clause)).filter((clause) => clause !== undefined);
  yield LITERAL_WORK * merger.work;
}
