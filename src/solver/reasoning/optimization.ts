import { type Literal, TRUE } from "../../search/literals.ts";
import { SearchStatus } from "../../search/search.ts";
import type { Sum } from "../../search/weights/sum.ts";
import type { IntegerCost } from "../extension.ts";
import type { SolveRequest } from "../types.ts";
import { CoreGuided } from "./core-guided.ts";
import { CostBound } from "./cost-bound.ts";
import { costsOf } from "./objective.ts";
import { type OptimizationStrategy, Query } from "./query.ts";
import type { SolveCall } from "./solve-call.ts";

/** Yields `true` with a better model on the trail, and `undefined` for a pause. */
type Improving<Result> = Generator<true | undefined, Result, undefined>;

/** In units of a first turn. */
const LEAST_SHARE = 1 / 8;
const MOST_SHARE = 8;
/** The part of the gap between the bounds that each unit of work must close to count as progress. */
const WORTHWHILE = 0.01;
/** The same for cores, which get harder as they go. */
const WORTHWHILE_FOR_CORES = 0.06;
/** The least share of cores that have found all the better models, while the lower bound is still far off. */
const SHARE_FOR_MODELS = 4;
/** A bound on an integer cost that asks for more than the least improvement is given up after so many conflicts. */
const CONFLICTS_PER_LEAP = 100;

/** A strategy that takes turns with another, and where it stands. */
class StrategyRun {
  /** What it waits to have answered, until it has ended. */
  query: Query | undefined;
  /** The length of its runs. It doubles after a turn with progress, and halves after one without. */
  share = 1;
  /** The work of its last turn, if that came to neither a learned clause nor an answer. The next must be longer. */
  wasted = 0;
  /** The logarithm of the factor by which its models have lowered the costs. */
  gain = 0;

  constructor(private readonly strategy: OptimizationStrategy) {
    this.answer(SearchStatus.Paused);
  }

  answer(status: SearchStatus): void {
    this.query = this.strategy.next(status).value ?? undefined;
  }
}

/**
 * The share that cores keep without progress, when their lower bound has `reached` some part of the costs. Cores that
 * have come only a short way are unlikely to go the rest. But if it was their models that brought the costs down,
 * branch and bound is stuck far from the optimum, and has even less hope.
 */
function leastShareOfCores(cores: StrategyRun, bounding: StrategyRun, reached: number): number {
  const credit = cores.gain / (cores.gain + bounding.gain + WORTHWHILE_FOR_CORES);
  return Math.max(LEAST_SHARE, reached ** 2 / 3, SHARE_FOR_MODELS * credit ** 2 * (1 - reached));
}

/**
 * Minimises the sums one after the other. On each, branch and bound and core-guided search take turns on the
 * same search, and the one that closes the gap gets more of the work.
 */
export class Optimizer {
  /** The costs of the best model so far. */
  costs: number[] = [];
  /** Set from outside, once another solver has proven `costs` optimal. */
  isProven = false;
  private level = 0;
  /** A bound on the sum as the cores have rewritten it. It includes their lower bound, and so cuts off much sooner. */
  private boosted: CostBound | undefined;
  private cores: CoreGuided | undefined;
  /** The values of the best model that this search has found itself. */
  private bestPhases: Uint8Array | undefined;

  /** No model has a lower integer cost, given the optimal sums. */
  private integerBound = Number.NEGATIVE_INFINITY;

  /** `staysOptimal`: afterwards, the search is to have just the optimal models. */
  constructor(
    private readonly call: SolveCall,
    private readonly objective: readonly Sum[],
    private readonly strategy: SolveRequest["optStrategy"],
    private readonly staysOptimal: boolean,
    private readonly integerCost?: IntegerCost,
  ) {}

  get lowerBound(): number[] {
    const lowest = this.objective.map(({ constant }) => constant);
    if (this.integerCost) lowest.push(Math.max(this.integerBound, this.integerCost.lowest()));
    return lowest.map((constant, level) => {
      if (level < this.level || this.isProven) return this.costs[level];
      return level === this.level && this.cores
        ? Math.min(this.cores.lowerBound, this.costs[level])
        : Math.min(constant, this.costs[level] ?? constant);
    });
  }

  /** At any yield: takes on the costs of a model that was found elsewhere. Returns false unless they are better. */
  adopt(costs: readonly number[]): boolean {
    const level = costs.findIndex((cost, i) => cost !== this.costs[i]);
    if (level < this.level || costs[level] > this.costs[level]) return false;
    this.costs = [...costs];
    return true;
  }

  /** Returns `Model` with the optimum proven, `Refuted` if there is no model, `Paused` at a limit. */
  *run(): Improving<SearchStatus> {
    const { call, objective } = this;
    call.preferCheap(objective);
    const status = yield* call.find(() => this.costs.length > 0);
    if (this.costs.length === 0) {
      if (status !== SearchStatus.Model) return status;
      this.costs = this.measure();
      yield true;
    }
    for (; this.level < objective.length; this.level++) {
      if (!(yield* this.minimize(objective[this.level]))) return SearchStatus.Paused;
      this.cores = this.boosted = undefined;
      yield;
    }
    if (this.integerCost && !(yield* this.minimizeInteger(this.integerCost))) return SearchStatus.Paused;
    return SearchStatus.Model;
  }

  /** Better models tend to lie near the best one, so the search starts from its values, with the costly literals false. */
  private returnToBestModel(): void {
    const { call, bestPhases } = this;
    if (!bestPhases) return;
    call.search.backtrack(call.baseCount);
    call.search.phases.adopt(bestPhases);
    call.preferCheap(this.objective);
  }

  /** Takes note of the model on the trail, and returns its costs. */
  private measure(): number[] {
    const { tuning, search } = this.call;
    if (tuning.followBestModel && search.tuning.learning) this.bestPhases = search.phases.snapshot();
    return costsOf(this.call, this.objective, this.integerCost);
  }

  /** Minimises the sum of the current level, and keeps later levels to its optimum. Returns false at a limit. */
  private *minimize(given: Sum): Improving<boolean> {
    const { call, level } = this;
    const { counters } = call.search;
    const sum = given.normal(call.search.trail);
    const best = (): number => this.costs[level];
    const cores = new CoreGuided(call, sum, best);
    this.cores = cores;
    const isFinal = level === this.objective.length - 1 && !this.staysOptimal && !this.integerCost;
    // Cores are sought without the cost bound, under which even an easy query has to find a better model.
    const guard = isFinal && call.guard === TRUE && this.strategy === "bb" ? TRUE : call.addGuard();
    const costBound = this.strategy === "usc" ? undefined : new CostBound(call, sum, guard, best());
    // Cores go first: where they succeed they do so quickly, and more so before a cost bound has skewed the search.
    const bounding = costBound && new StrategyRun(this.branchAndBound(guard));
    const runs = this.strategy === "bb" ? [] : [new StrategyRun(cores.run())];
    if (bounding) runs.push(bounding);

    // A change of strategy undoes the trail, so a turn must be long enough to build it again many times.
    const firstTurn = Math.max(call.tuning.turnWork, call.tuning.turnPasses * call.search.footprint);
    let boostedAt = sum.constant;
    for (let round = 0; this.lowerBound[level] < best() && runs.every(({ query }) => query); round++) {
      const run = runs[round % runs.length];
      if (run === bounding && cores.lowerBound - boostedAt > call.tuning.boostAfter * (best() - boostedAt)) {
        boostedAt = cores.lowerBound;
        this.boost(cores, guard, sum);
      }
      const gap = best() - cores.lowerBound;
      const before = best() - sum.constant;
      if (run === bounding) this.returnToBestModel();
      const budget = Math.max(firstTurn * run.share * (1 + round / 8), 2 * run.wasted);
      const { work, conflicts } = counters;
      const { query } = run;
      if (!(yield* this.takeTurn(run, work + budget, costBound))) return false;
      const hasLearned = call.search.tuning.learning && counters.conflicts > conflicts;
      run.wasted = !hasLearned && run.query === query ? counters.work - work : 0;
      run.gain += Math.log((before + 1) / (best() - sum.constant + 1));
      const reached = (cores.lowerBound - sum.constant) / (best() - sum.constant) || 0;
      const least = run === bounding || !bounding ? 1 : leastShareOfCores(run, bounding, reached);
      const worthwhile = run === bounding ? WORTHWHILE : WORTHWHILE_FOR_CORES;
      // Either bound counts: the models that cores come upon are often much better than the next one under a cost bound.
      const hasMoved = gap - (best() - cores.lowerBound) >= worthwhile * run.share * gap;
      run.share = hasMoved ? Math.min(MOST_SHARE, 2 * run.share) : Math.max(least, run.share / 2);
    }

    call.assumeOnly([]);
    if (isFinal) return true;
    call.search.addShort(guard ^ 1);
    costBound?.remove();
    this.boosted?.remove();
    call.gates.require(call.guard, sum.negated(), -best());
    if (cores.lowerBound > sum.constant)
      call.gates.require(call.guard, cores.reformulated().negated(), -best());
    return true;
  }

  /**
   * Asks for models below the best one by a step that doubles while they come easily, so that a wide range takes few
   * of them. Returns false at a limit.
   */
  private *minimizeInteger(cost: IntegerCost): Improving<boolean> {
    const { call, level } = this;
    const best = (): number => this.costs[level];
    for (let step = 1; this.lowerBound[level] < best(); ) {
      const before = best();
      cost.limit(call.guard, this.staysOptimal ? before : before - 1);
      const leap = Math.max(1, Math.min(step, Math.ceil((before - this.lowerBound[level]) / 2)));
      const guard = leap === 1 && !this.staysOptimal ? TRUE : call.addGuard();
      if (guard !== TRUE) cost.limit(guard, before - leap);
      call.assumeOnly(guard === TRUE ? [] : [guard]);
      const status = yield* this.searchUpTo(
        before - leap,
        leap > 1 ? CONFLICTS_PER_LEAP : Number.POSITIVE_INFINITY,
      );
      if (status === undefined) return false;
      if (status === SearchStatus.Refuted) this.integerBound = before - leap + 1;
      // A bound that has been met stays, and with it all that was learned under it.
      const isMet = best() <= before - leap;
      call.assumeOnly([]);
      if (isMet) call.search.addShort(call.guard ^ 1, guard);
      else if (guard !== TRUE) call.search.addShort(guard ^ 1);
      if (isMet) step = 2 * (before - best());
      else step = status === SearchStatus.Refuted ? Math.ceil(leap / 2) : 1;
    }
    if (this.staysOptimal) cost.limit(call.guard, best());
    this.level++;
    return true;
  }

  /** Searches for so many conflicts, or until some solver has a model within the bound. Gives nothing at a limit of the call. */
  private *searchUpTo(bound: number, conflicts: number): Improving<SearchStatus | undefined> {
    const { call } = this;
    const { counters } = call.search;
    const until = counters.conflicts + conflicts;
    while (counters.conflicts < until && bound < this.costs[this.level] && !this.isProven) {
      if (call.isOutOfLimits) return undefined;
      if (call.isEliminationDue) yield* call.eliminate();
      const status = call.runSlice(until);
      if (status === SearchStatus.Model) this.costs = this.measure();
      yield status === SearchStatus.Model || undefined;
      if (status !== SearchStatus.Paused) return status;
    }
    return SearchStatus.Paused;
  }

  /** Gives branch and bound a second bound, on the sum as the cores have rewritten it. */
  private boost(cores: CoreGuided, guard: Literal, sum: Sum): void {
    this.boosted?.remove();
    cores.buildCounters();
    this.boosted = new CostBound(this.call, cores.reformulated(), guard, this.costs[this.level], sum);
  }

  /** Asks for a model under the cost bound, which falls with each one, until there is none. */
  private *branchAndBound(guard: Literal): OptimizationStrategy {
    while ((yield new Query(guard === TRUE ? [] : [guard])) === SearchStatus.Model);
  }

  /** Answers a strategy's queries until it ends or its work is used up. Returns false at a limit of the call. */
  private *takeTurn(run: StrategyRun, until: number, costBound: CostBound | undefined): Improving<boolean> {
    const { call, level } = this;
    const { counters } = call.search;
    do {
      if (!run.query || this.lowerBound[level] === this.costs[level]) break;
      if (call.isOutOfLimits) return false;
      costBound?.lowerTo(this.costs[level]);
      this.boosted?.lowerTo(this.costs[level]);
      if (call.isEliminationDue) yield* call.eliminate();
      const status = run.query.runSlice(call);
      if (
        status === SearchStatus.Model &&
        this.objective[level].valueUnder(call.search.trail) < this.costs[level]
      ) {
        this.costs = this.measure();
        yield true;
        this.returnToBestModel();
      } else yield;
      if (status !== undefined) run.answer(status);
    } while (counters.work < until);
    return true;
  }
}
