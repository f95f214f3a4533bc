import type { ParallelRun } from "../parallel/coordinator.ts";
import type { ParallelStatistics } from "../parallel/parallel-solver.ts";
import { inputError } from "../program/diagnostics.ts";
import type { AtomLiteral } from "../program/rules.ts";
import type { Extensions } from "../solver/extension.ts";
import { isAuto, type SolverOptions } from "../solver/options.ts";
import { Solver } from "../solver/solver.ts";
import type { ModelView, SolveRequest } from "../solver/types.ts";
import { UselessRules } from "../solver/useless-rules.ts";
import type { Task } from "../support/task.ts";
import { Throttle } from "../support/turns.ts";
import { designOf } from "../template/solvers.ts";
import { AnswerReader } from "./answers.ts";
import { cheapestModels } from "./cheapest.ts";
import { checkSearch } from "./check-options.ts";
import type { Job } from "./driver.ts";
import { type Engine, makeEngine } from "./engine.ts";
import { updateExtensions } from "./extensions.ts";
import type { Input } from "./inputs.ts";
import { Loader, type LoadSettings, loaderFor } from "./loader.ts";
import type {
  GroundingOptions,
  Progress,
  PropagatorOptions,
  SearchOptions,
  Statistics,
  Status,
} from "./types.ts";

/** What is known of one solve call, also while it runs and after it was dropped. */
export class CallProgress {
  models = 0;
  /** Those that were known to be optimal when they were found. */
  optimalModels = 0;
  costs: readonly number[] = [];
  consequences: ModelView["consequences"];
  hasEnded = false;
  exhausted = false;
  optimal = false;
  core: readonly AtomLiteral[] = [];
  /** Set if `optGap` has ended the search: the percentage that was proved. */
  gap: number | undefined;

  /** `listsCheapest`: the models come in order of cost, and each one counts. */
  constructor(
    readonly request: SolveRequest,
    readonly listsCheapest: boolean = false,
  ) {}

  get status(): Status {
    if (this.models === 0) return this.exhausted ? "unsatisfiable" : "unknown";
    return this.optimal && this.costs.length > 0 ? "optimal" : "satisfiable";
  }

  /** Once no model is left, what is still open holds in all answer sets if cautious, and in none if brave. */
  closeEstimate(): void {
    if (!this.consequences) return;
    const { certain, open } = this.consequences;
    this.consequences = { certain: this.request.enumMode === "brave" ? certain : certain + open, open: 0 };
  }

  /** Whether a later model takes the place of this one: a better one, or a closer estimate. */
  isProvisional(view: ModelView): boolean {
    if (view.consequences) return true;
    return view.costs.length > 0 && !view.optimal && !this.listsCheapest && this.request.optMode !== "enum";
  }
}

export interface Listener<Event = never> {
  /** Whether `model` never looks into a model without costs. It may then be called once for many. */
  readonly countsOnly?: boolean;
  /** The program is complete, and the search is about to begin. */
  callStarted?(call: CallProgress): void;
  /** The search waits for the job that this returns. */
  model(view: ModelView, call: CallProgress): Job<void, Event> | undefined;
  /** Left out if the job is dropped. */
  callEnded?(call: CallProgress): Job<void, Event>;
}

const IDLE_LAYER = { decisions: 0, conflicts: 0, restarts: 0, propagations: 0, seconds: 0 };
export const UNSTARTED: ParallelStatistics = {
  phase: "preparing",
  prepareSeconds: 0,
  variables: 0,
  constraints: 0,
  cyclicComponents: 0,
  headCycleComponents: 0,
  generate: IDLE_LAYER,
  test: IDLE_LAYER,
  checks: 0,
  failedChecks: 0,
  lowerBound: [],
};

/** One program and its solver, through any number of solve calls. */
export class Session {
  readonly loader: Loader;
  readonly answers: AnswerReader;
  /** The current call, or else the last one. */
  call = new CallProgress({});
  calls = 0;
  models = 0;
  /** Whether `run` has come to its end. */
  complete = false;
  /** Made at the first call, unless it was set before. */
  solver: Engine | undefined;
  readonly extensions: Extensions = { propagators: [] };
  private singleShot = false;
  private readonly uselessRules: UselessRules;
  private assumptionsRead = 0;

  constructor(
    private readonly options: GroundingOptions & SolverOptions & PropagatorOptions,
    settings?: LoadSettings,
  ) {
    // An unsound mix is refused before any grounding.
    const design = isAuto(options) ? undefined : designOf(options);
    this.loader = design ? loaderFor(design, options, settings) : new Loader(options, settings);
    this.answers = new AnswerReader(this.loader.program);
    this.uselessRules = new UselessRules(this.loader.program);
  }

  /** Loads the inputs, and solves each step that they have. */
  *run<Event>(inputs: readonly Input[], search: SearchOptions, listener: Listener<Event>): Job<void, Event> {
    const { loader } = this;
    checkSearch(search);
    yield* loader.loadSteps(inputs, () => {
      this.singleShot = !loader.incremental && search.best === undefined;
      return this.solve(search, listener);
    });
    this.complete = true;
  }

  /** Makes the program ready to be solved. */
  keepExternals(): Task {
    const { grounder } = this.loader;
    return this.uselessRules.keepExternals((atom, standIn) =>
      grounder?.backend.replaceExternal(atom, standIn),
    );
  }

  *solve<Event>(
    search: SearchOptions,
    listener: Listener<Event>,
    { assumptions, clauses }: Pick<SolveRequest, "assumptions" | "clauses"> = {},
  ): Job<Status, Event> {
    const { grounder, stopwatch } = this.loader;
    const { models, enumMode, project, optMode, optBound, optStrategy, conflictLimit, restartLimit } = search;
    const query = grounder?.hasQuery && enumMode !== "brave";
    const request: SolveRequest = {
      models: query ? 0 : models,
      enumMode: query ? "cautious" : enumMode,
      project: grounder?.hasQuery ? "show" : project,
      optMode,
      optBound,
      optStrategy,
      conflictLimit,
      restartLimit,
      assumptions,
      clauses,
    };
    const best = query ? undefined : search.best;
    const call = new CallProgress(request, best !== undefined);
    this.call = call;
    this.calls++;
    stopwatch.enter("solving");
    listener.callStarted?.(call);
    yield;
    yield* this.keepExternals();
    yield* updateExtensions(this.extensions, this.loader, this.options);
    if (best !== undefined && this.extensions.theory?.minimizes)
      throw inputError(
        "the best models cannot be listed by the cost of a theory",
        "Ask for all optimal models with optN, or for all within a bound with enum.",
      );
    const run = this.startRun(request, best, listener.countsOnly ?? false);
    const throttle = new Throttle();
    try {
      for (let step = run.next(); ; step = run.next()) {
        if (step.done) {
          call.exhausted = step.value.exhausted;
          call.optimal ||= step.value.optimal;
          call.core = step.value.core;
          if (call.exhausted) call.closeEstimate();
          break;
        }
        const view = step.value;
        if (view instanceof Promise) yield view;
        else if (view) {
          this.count(view, call);
          const job = listener.model(view, call);
          if (job) yield* job;
          if (search.optStop && reaches(view.costs, search.optStop)) break;
        }
        if (search.optGap !== undefined && this.isWithinGap(call, search.optGap)) break;
        if (!view || throttle.isDue()) yield;
      }
    } finally {
      call.hasEnded = true;
      run.return({ exhausted: false, optimal: false, core: [] });
      stopwatch.stop();
    }
    if (listener.callEnded) yield* listener.callEnded(call);
    return call.status;
  }

  statistics(): Statistics {
    const { program, stopwatch } = this.loader;
    const solver = this.solver?.statistics() ?? UNSTARTED;
    return {
      seconds: {
        reading: stopwatch.seconds("reading"),
        grounding: stopwatch.seconds("grounding"),
        preparing: solver.prepareSeconds,
        solving: Math.max(0, stopwatch.seconds("solving") - solver.prepareSeconds),
      },
      calls: this.calls,
      models: this.models,
      atoms: program.atomCount,
      rules: program.rules.count,
      variables: solver.variables,
      constraints: solver.constraints,
      cyclicComponents: solver.cyclicComponents,
      headCycleComponents: solver.headCycleComponents,
      generate: { ...solver.generate },
      test: { ...solver.test },
      checks: solver.checks,
      failedChecks: solver.failedChecks,
      ...(solver.threads && { threads: solver.threads }),
    };
  }

  progress(seconds: number): Progress {
    const { program, grounder, stopwatch } = this.loader;
    const solver = this.solver?.statistics() ?? UNSTARTED;
    return {
      phase: stopwatch.phase === "solving" ? solver.phase : stopwatch.phase,
      seconds,
      atoms: grounder?.progress().atoms ?? program.atomCount,
      rules: program.rules.count,
      models: this.call.models,
      conflicts: solver.generate.conflicts + solver.test.conflicts,
      checks: solver.checks,
      costs: this.call.costs,
      lowerBound: [...solver.lowerBound],
    };
  }

  private startRun(request: SolveRequest, best: number | undefined, countsOnly: boolean): ParallelRun {
    const { program } = this.loader;
    this.solver ??= makeEngine(this.loader, this.options, this.singleShot, this.extensions);
    const own = program.assumptions.view().subarray(this.assumptionsRead);
    this.assumptionsRead = program.assumptions.size;
    if (best === undefined)
      return this.solver.solve(
        countsOnly && this.solver instanceof Solver ? { ...request, countsOnly } : request,
      );
    // The solver would take the program's own assumptions for the first round only.
    const assumptions = [...(request.assumptions ?? []), ...own];
    return cheapestModels(this.solver, program, { ...request, assumptions }, best);
  }

  /** If the best model is proved to be within the gap but not yet optimal, notes that in the call. */
  private isWithinGap(call: CallProgress, percent: number): boolean {
    if (call.costs.length === 0) return false;
    const gap = provenGap(call.costs, this.solver?.statistics().lowerBound ?? []);
    if (gap > 0 && gap <= percent) call.gap = gap;
    return call.gap !== undefined;
  }

  private count(view: ModelView, call: CallProgress): void {
    this.models += view.count ?? 1;
    call.models += view.count ?? 1;
    call.consequences = view.consequences && { ...view.consequences };
    if (view.costs.length === 0) return;
    if (!call.listsCheapest || view.optimal) call.costs = view.costs.slice();
    if (!view.optimal) return;
    call.optimal = true;
    call.optimalModels++;
  }
}

/** Whether costs are at most a bound. Priorities that the bound leaves out are not limited. */
function reaches(costs: readonly number[], bound: readonly number[]): boolean {
  const differing = costs.findIndex((cost, level) => cost !== bound[level]);
  return costs.length > 0 && (differing < 0 || costs[differing] < (bound[differing] ?? Infinity));
}

/**
 * By how many percent, at most, the costs exceed the optimum, at the highest priority that is not settled. As long
 * as the optimum may be 0, no percentage holds.
 */
function provenGap(costs: readonly number[], lowerBound: readonly number[]): number {
  const level = costs.findIndex((cost, i) => cost !== lowerBound[i]);
  if (level < 0) return 0;
  const [low, high] = [lowerBound[level], costs[level]];
  return low > 0 || high < 0 ? (100 * (high - low)) / Math.min(Math.abs(low), Math.abs(high)) : Infinity;
}
