import type { Gates } from "../../../search/gates.ts";
import { Verdict } from "../../../search/interfaces.ts";
import { IntList } from "../../../support/lists.ts";
import type { SolverTuning } from "../../tuning.ts";
import type { Redirection } from "../redirection.ts";
import type { DeterminizationBudget } from "./budget.ts";
import { orderFromInputs } from "./definitions.ts";
import { type CountedTask, type Example, type Formula, Role } from "./formula.ts";
import { Learner } from "./learner.ts";
import { BackwardPlanner, StrategyPlanner } from "./planner.ts";
import { mergeRails } from "./rails.ts";
import type { ComponentReader } from "./reader.ts";
import { foldInnerGates, removeAliases, removeBlockedClauses } from "./simplification.ts";
import { type Strategy, StrategyCircuit } from "./strategy.ts";

/** Each strategy that is only tried gets so many times the work of the one before. */
const LIMIT_GROWTH = 1.2;
/** The generator gets a strategy again once there are so many times as many cores. */
const CORE_GROWTH = 4;
/** With so many there is no hope of finding all, and the generator is left with the strategies that it has. */
const MOST_CORES = CORE_GROWTH ** 7;

/** Gives two tasks equal work, after a lead for the first, until one of them ends. */
function* race(first: CountedTask, second: CountedTask, lead: number): CountedTask {
  for (let balance = lead; ; ) {
    const isFirst = balance >= 0;
    const step = (isFirst ? first : second).next();
    if (step.done) return;
    balance += isFirst ? -step.value : step.value;
    yield step.value;
  }
}

/** Whether a task ends within a limit on its work. If not, it is dropped. */
function* within(limit: number, task: CountedTask): CountedTask<boolean> {
  for (let left = limit; left >= 0; ) {
    const step = task.next();
    if (step.done) return true;
    left -= step.value;
    yield step.value;
  }
  return false;
}

/** Whether enough of the guesses are no real choices. Expansion does as well on the other programs. */
function isPromising({ roles }: Formula, strategy: Strategy, mostDecided: number): boolean {
  const guesses = strategy.filter(({ usual }) => roles[usual >> 1] === Role.Guess);
  return guesses.filter(({ isDecided }) => isDecided).length <= mostDecided * guesses.length;
}

/**
 * Learns the smaller model of one component as a function of the candidate, and tells the generator that an answer set
 * is a candidate on which that function fails. It takes turns with the plain checks.
 *
 * The method follows Rabe and Seshia's incremental determinization, but a strategy keeps the order of its variables, so
 * that it can be repaired in place. docs/templates.md has the rule, and why it is sound.
 */
export class Determinization {
  private task: CountedTask | undefined;
  /** The generator's values at a failed check, until they have served as an example. */
  private failed: Int8Array | undefined;
  /** That ends its turn, until another check fails. */
  private hasChangedGenerator = false;
  /** The last example that had a model. */
  private latest: Example = [];
  private coreCount = 0;
  private coresDue = 1;

  constructor(
    private readonly reader: ComponentReader,
    private readonly gates: Gates,
    private readonly redirection: Redirection,
    private readonly budget: DeterminizationBudget,
    private readonly tuning: SolverTuning,
  ) {
    this.task = this.run();
  }

  get hasTurn(): boolean {
    return this.task !== undefined && this.budget.credit > 0 && !this.hasChangedGenerator;
  }

  /** A check has failed on the generator's trail. */
  noteFailure(): void {
    const { trail } = this.gates.search;
    this.hasChangedGenerator = false;
    if (this.hasTurn) this.failed ??= trail.values.slice(0, 2 * trail.variableCount);
  }

  /** Does a slice of its turn. */
  resume(): Verdict {
    const { budget } = this;
    const pauseAt = budget.credit - this.tuning.slice;
    while (this.task && this.hasTurn) {
      if (budget.credit < pauseAt) return Verdict.Paused;
      const step = this.task.next();
      if (step.done) this.task = undefined;
      else budget.credit -= step.value;
    }
    return this.hasChangedGenerator ? Verdict.Changed : Verdict.Pass;
  }

  private *run(): CountedTask {
    const formula = yield* this.reader.read();
    if (!formula) return;
    yield* mergeRails(formula);
    yield* removeAliases(formula);
    yield* foldInnerGates(formula);
    const order = yield* orderFromInputs(formula);
    yield* removeBlockedClauses(formula);
    const learner = new Learner(formula);
    yield* learner.load();
    this.latest = this.takeFailed(formula) ?? [];
    const model = yield* learner.findModel(this.latest);
    if (!model) return;
    const strategy = yield* new StrategyPlanner(formula, order, model).plan();
    if (!isPromising(formula, strategy, this.tuning.mostDecided)) return;
    const lead = this.tuning.strategyWork * (1 + formula.clauses.length);
    yield* race(this.improve(formula, learner, strategy), this.tryBackwards(formula, order, lead), lead);
  }

  /** Much depends on which way of meeting a demand such a strategy takes, so each is tried only for a while. */
  private *tryBackwards(formula: Formula, order: readonly number[], firstLimit: number): CountedTask {
    const tries = new Int32Array(2 * formula.variableCount);
    let limit = firstLimit;
    while (!(yield* within(limit, this.improveBackward(formula, order, tries)))) limit *= LIMIT_GROWTH;
  }

  private *improveBackward(formula: Formula, order: readonly number[], tries: Int32Array): CountedTask {
    const learner = new Learner(formula);
    yield* learner.load();
    const model = (yield* learner.findModel(this.latest)) as Int8Array;
    const planner = new BackwardPlanner(
      formula,
      order,
      model,
      (literals) => learner.findModel(literals),
      tries,
    );
    yield* this.improve(formula, learner, yield* planner.plan());
  }

  /** Ends once the strategy fails only where it must. */
  private *improve(formula: Formula, learner: Learner, strategy: Strategy): CountedTask {
    yield* learner.adopt(strategy);
    while (this.coreCount < MOST_CORES) {
      const example = this.takeFailed(formula) ?? (yield* learner.findCounterexample());
      if (!example) return this.requireCore(formula, learner);
      if (yield* learner.hasModel(example)) {
        this.latest = example;
        yield* learner.repair(example);
      } else if (++this.coreCount === this.coresDue) {
        this.coresDue *= CORE_GROWTH;
        this.handOver(formula, learner);
      }
    }
  }

  /** The critic knows nothing of the rest of the program, so the generator's own candidates go first. */
  private takeFailed({ inputs }: Formula): Example | undefined {
    const { failed } = this;
    this.failed = undefined;
    return failed && Array.from(inputs, ([literal, input]) => (failed[literal] > 0 ? input : input ^ 1));
  }

  /**
   * An answer set with the root is a candidate on which the strategy fails. One in the latest core is likely to pass,
   * if the rest of the program allows it.
   */
  private handOver(formula: Formula, { strategy, cores }: Learner): void {
    const circuit = new StrategyCircuit(this.gates, formula, formula.inputs);
    for (const skolem of strategy) this.budget.credit -= circuit.add(skolem);
    this.requireAny(circuit.failures);
    const core = circuit.copiesOf(cores[cores.length - 1]);
    this.redirection.aim([this.reader.root, ...core.view()], this.tuning.longCheck);
  }

  /** Once the critic finds nothing, the strategy fails only within the cores, so they can stand in for it. */
  private requireCore(formula: Formula, { cores }: Learner): void {
    const circuit = new StrategyCircuit(this.gates, formula, formula.inputs);
    this.requireAny(IntList.of(cores.map((core) => this.gates.and(circuit.copiesOf(core)))));
  }

  private requireAny(literals: IntList): void {
    literals.push(this.reader.root ^ 1);
    this.gates.search.addClause(literals);
    this.hasChangedGenerator = true;
  }
}
