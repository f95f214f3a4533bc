import type { Gates } from "../../search/gates.ts";
import { type Checker, Counters, Verdict } from "../../search/interfaces.ts";
import { type Search, SearchStatus } from "../../search/search.ts";
import type { TestStatistics } from "../layers.ts";
import { LiteralSet } from "../literal-set.ts";
import type { Loops } from "../loops.ts";
import type { GeneratorLog } from "../proving/generator-log.ts";
import type { SolverTuning } from "../tuning.ts";
import { type Component, type CutTables, cutCycles } from "./component.ts";
import { DeterminizationBudget } from "./determinization/budget.ts";
import { Determinization } from "./determinization/determinization.ts";
import { ComponentReader, type Conjunctions, findOuterConjunctions } from "./determinization/reader.ts";
import { Expansion, ExpansionBudget } from "./expansion.ts";
import { NogoodBuilder } from "./nogood.ts";
import { PartialBudget } from "./partial-checks.ts";
import { PendingNogoods } from "./pending-nogoods.ts";
import { Redirection } from "./redirection.ts";
import { steer } from "./steering.ts";
import { Tester } from "./tester.ts";

const COUNTED = ["decisions", "conflicts", "restarts", "propagations"] as const;
/** What it costs to set up a tester, however small. */
const MAKING_WORK = 500;
/** Among many components, one of up to so many rules gets a new tester for each of its first checks. */
const SMALL_COMPONENT = 100;
const FIRST_CHECKS = 4;

/** What the components of one step share. */
interface StepTables {
  readonly loops: Loops;
  readonly kept: Int32Array;
  readonly cutTables: CutTables;
  readonly nogoods: NogoodBuilder;
  readonly expansion: Expansion;
  /** Found when first needed. */
  conjunctions?: Conjunctions;
}

interface ComponentTest {
  readonly component: Component;
  readonly tester: Tester;
  readonly budget: ExpansionBudget;
  readonly partialBudget: PartialBudget;
  readonly determinizationBudget: DeterminizationBudget;
  /** Made when its budget lets it start. */
  determinization?: Determinization;
}

interface ComponentState {
  readonly shared: StepTables;
  readonly number: number;
  /** These two are made when first needed. The test may be dropped, and made again. */
  component?: Component;
  test?: ComponentTest;
  /** That of the last check that passed. The component passes as long as none of its literals is false. */
  core?: Int32Array;
  checks: number;
  failures: number;
}

function countRules({ rulesOf }: Loops, component: number): number {
  return rulesOf.starts[component + 1] - rulesOf.starts[component];
}

/**
 * Decides when to test which component, and hands the nogoods to the generator. Every component is tested on a
 * total candidate. The one that failed last is also tested as soon as its inputs are assigned, and before that while
 * such partial checks pay.
 */
export class TestLayer implements Checker {
  private readonly generator: Search;
  private readonly redirection: Redirection;
  /** A check that has cost so much work is left for another candidate. It doubles each time. */
  private patience: number;
  private readonly states: ComponentState[] = [];
  /** Where the tests of a total candidate go on after a pause, and the generator's work at that pause. */
  private next = 0;
  private pausedAt = -1;
  private lastFailed: ComponentState | undefined;
  /** Whether that one is tested before each decision, even with open inputs. This ends once it passes. */
  private triesPartial = false;
  /** That of the last failed check. It has its turn before the generator goes on. */
  private determinization: Determinization | undefined;
  /** The generator's work at the last failed check. */
  private failedAt = 0;
  private workSincePause = 0;
  private latestCheckWork = 0;
  private readonly pending = new PendingNogoods();
  private readonly blamed = new LiteralSet();
  private readonly retired = new Counters();
  private milliseconds = 0;

  constructor(
    private readonly gates: Gates,
    private readonly tuning: SolverTuning,
    private readonly proof?: GeneratorLog,
  ) {
    this.generator = gates.search;
    this.redirection = new Redirection(this.generator);
    this.patience = tuning.longCheck;
  }

  add(loops: Loops): void {
    if (!loops.hasHeadCycle.includes(true)) return;
    if (this.states.length === 0) this.generator.checkers.push(this);
    const shared: StepTables = {
      loops,
      kept: new Int32Array(loops.nodeCount),
      cutTables: {
        visits: new Int32Array(loops.nodeCount),
        waitingRules: new Int32Array(loops.nodeCount),
        waitingAtoms: new Int32Array(loops.ruleCount),
      },
      nogoods: new NogoodBuilder(loops, this.generator, this.tuning, this.blamed),
      expansion: new Expansion(loops, this.gates),
    };
    for (const [number, hasHeadCycle] of loops.hasHeadCycle.entries()) {
      if (hasHeadCycle) this.states.push({ shared, number, checks: 0, failures: 0 });
    }
  }

  statistics(): Omit<TestStatistics, "cyclicComponents"> {
    const total = (name: (typeof COUNTED)[number]): number =>
      this.states.reduce(
        (sum, { test }) => sum + (test?.tester.search.counters[name] ?? 0),
        this.retired[name],
      );
    return {
      decisions: total("decisions"),
      conflicts: total("conflicts"),
      restarts: total("restarts"),
      propagations: total("propagations"),
      seconds: this.milliseconds / 1000,
      checks: this.states.reduce((sum, { checks }) => sum + checks, 0),
      failedChecks: this.states.reduce((sum, { failures }) => sum + failures, 0),
      headCycleComponents: this.states.length,
    };
  }

  check(isTotal: boolean): Verdict {
    const { lastFailed, generator } = this;
    const isResumed = isTotal && this.pausedAt === generator.counters.work;
    if (!isResumed && !this.pending.isEmpty) return this.handOver();
    if (this.determinization?.hasTurn) {
      const start = performance.now();
      const verdict = this.determinization.resume();
      this.milliseconds += performance.now() - start;
      if (verdict !== Verdict.Pass) return verdict;
    }
    const redirected = this.redirection.decide(isTotal);
    if (redirected !== Verdict.Pass) return redirected;
    this.pausedAt = -1;
    if (!isTotal) return lastFailed ? this.testEarly(lastFailed) : Verdict.Pass;
    if (!isResumed) this.next = 0;
    return this.testAll();
  }

  /**
   * Goes on after a failure while checks cost less than a new candidate would. Otherwise each of many components would
   * need a candidate of its own to fail on.
   */
  private testAll(): Verdict {
    const { states, pending } = this;
    const { trail } = this.generator;
    while (this.next < states.length) {
      const state = states[this.next];
      const verdict = this.test(state, false);
      if (verdict === Verdict.Changed) {
        this.lastFailed = state;
        states[this.next] = states[0];
        states[0] = state;
        if (pending.isEmpty || trail.size < trail.variableCount) return this.handOver();
      }
      if (!pending.isEmpty && this.latestCheckWork > trail.size) return this.handOver();
      if (verdict === Verdict.Paused) return verdict;
      this.next++;
      if (this.workSincePause > this.tuning.slice && this.next < states.length) return this.pause();
    }
    return pending.isEmpty ? Verdict.Pass : this.handOver();
  }

  /** One nogood at a time, as each may be a conflict, which the generator has to resolve first. */
  private handOver(): Verdict {
    this.pausedAt = -1;
    if (!this.pending.isEmpty) this.pending.addLast(this.generator, this.proof);
    return Verdict.Changed;
  }

  private testEarly(state: ComponentState): Verdict {
    const { test } = state;
    if (!test || !this.tuning.earlyChecks) return Verdict.Pass;
    const isPartial = !test.tester.hasAllInputs();
    if (isPartial && !this.triesPartial) return Verdict.Pass;
    const verdict = this.test(state, isPartial);
    if (verdict === Verdict.Changed) return this.handOver();
    if (verdict !== Verdict.Pass) return verdict;
    this.triesPartial = false;
    if (!isPartial) this.lastFailed = undefined;
    return verdict;
  }

  private test(state: ComponentState, isPartial: boolean): Verdict {
    if (this.holdsCore(state) || (!state.test && !this.hasTrueAtom(state))) return Verdict.Pass;
    const start = performance.now();
    const verdict = this.runTester(state, isPartial);
    this.milliseconds += performance.now() - start;
    if (verdict === Verdict.Paused) return this.pause();
    if (!this.keepsTest(state)) this.dropTest(state);
    return verdict;
  }

  private pause(): Verdict {
    this.pausedAt = this.generator.counters.work;
    this.workSincePause = 0;
    return Verdict.Paused;
  }

  /** A program may have many thousands of small components, and a tester is no small object. */
  private keepsTest({ shared, number, core, checks }: ComponentState): boolean {
    if (core?.length === 0) return false;
    const isFew = this.states.length <= this.tuning.keptTesters;
    return isFew || checks > FIRST_CHECKS || countRules(shared.loops, number) > SMALL_COMPONENT;
  }

  private dropTest(state: ComponentState): void {
    for (const name of COUNTED) this.retired[name] += state.test?.tester.search.counters[name] ?? 0;
    state.test = undefined;
  }

  private runTester(state: ComponentState, isPartial: boolean): Verdict {
    const { generator, tuning } = this;
    const { nogoods, expansion } = state.shared;
    state.test ??= this.makeTest(state);
    const { component, tester, budget, partialBudget } = state.test;
    if (!tester.prepare()) return Verdict.Paused;
    const { counters, trail } = tester.search;
    const before = counters.work;
    const status = tester.run(tuning.slice - this.workSincePause, isPartial);
    this.workSincePause += counters.work - before;
    this.latestCheckWork = tester.checkWork;
    if (status !== SearchStatus.Paused) state.checks++;
    if (status === SearchStatus.Refuted && tuning.reuseCores) state.core = tester.core();
    if (isPartial && status !== SearchStatus.Model) {
      if (status === SearchStatus.Paused && tester.checkWork < partialBudget.credit) return Verdict.Paused;
      partialBudget.noteLoss(tester.checkWork);
      return Verdict.Pass;
    }
    if (status === SearchStatus.Paused)
      return this.leavesCheck(component, tester) ? Verdict.Changed : Verdict.Paused;
    if (status === SearchStatus.Refuted) return Verdict.Pass;
    if (state.failures++ === 0) nogoods.prepare(state.number);
    nogoods.build(component, trail.values);
    if (!isPartial) tester.noteNogood(nogoods.clause.size);
    const generatorWork = generator.counters.work - this.failedAt;
    this.failedAt = generator.counters.work;
    partialBudget.noteFailure(isPartial, tester.checkWork, generatorWork);
    this.triesPartial = partialBudget.credit > 0;
    this.creditDeterminization(state.shared, state.test, generatorWork);
    const { variableCount } = generator.trail;
    if (budget.isDue(state.failures, generator.counters.work, counters.work)) {
      expansion.add(component, trail.values);
      budget.noteExpansion(generator.trail.variableCount - variableCount);
    }
    if (tester.checkWork > tuning.longCheck)
      this.redirection.descend(component, trail.values, tester.checkWork);
    if (state.failures === tuning.steerAfter) steer(tester.witness, this.gates);
    this.pending.push(nogoods);
    return Verdict.Changed;
  }

  /** A check has failed, and its nogood is built. */
  private creditDeterminization(shared: StepTables, test: ComponentTest, generatorWork: number): void {
    const { generator, gates, tuning } = this;
    const { component, tester, determinizationBudget: budget } = test;
    const { nogoods, loops } = shared;
    budget.noteFailure(nogoods.clause, generator.trail, tester.checkWork + generatorWork);
    if (!test.determinization && budget.mayStart) {
      shared.conjunctions ??= findOuterConjunctions(loops, gates);
      const reader = new ComponentReader(component, nogoods.root, generator, shared.conjunctions);
      test.determinization = new Determinization(reader, gates, this.redirection, budget, tuning);
    }
    this.determinization = test.determinization;
    this.determinization?.noteFailure();
  }

  private leavesCheck(component: Component, { checkWork }: Tester): boolean {
    if (checkWork <= this.patience) return false;
    this.patience = 2 * checkWork;
    return this.redirection.avoid(component, checkWork);
  }

  private makeTest(state: ComponentState): ComponentTest {
    const { shared, number } = state;
    const { loops, kept, cutTables } = shared;
    state.component ??= { loops, number, kept, ...cutCycles(loops, number, cutTables) };
    const { component } = state;
    const { trail } = this.generator;
    const ruleCount = countRules(loops, number);
    this.workSincePause += MAKING_WORK + ruleCount;
    return {
      component,
      tester: new Tester(component, trail, this.tuning),
      budget: new ExpansionBudget(this.tuning, ruleCount, trail.variableCount),
      partialBudget: new PartialBudget(this.tuning),
      determinizationBudget: new DeterminizationBudget(this.tuning, ruleCount),
    };
  }

  private holdsCore({ core }: ComponentState): boolean {
    if (!core) return false;
    const { values } = this.generator.trail;
    for (let i = 0; i < core.length; i++) if (values[core[i]] < 0) return false;
    return true;
  }

  private hasTrueAtom({ shared, number }: ComponentState): boolean {
    const { members, literals } = shared.loops;
    const { values } = this.generator.trail;
    for (let i = members.starts[number]; i < members.starts[number + 1]; i++) {
      if (values[literals.items[members.values[i]]] > 0) return true;
    }
    return false;
  }
}
