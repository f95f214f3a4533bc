import type { Literal } from "../../search/literals.ts";
import { SearchStatus } from "../../search/search.ts";
import { Sum } from "../../search/weights/sum.ts";
import { ascendingOrder, withRoom } from "../../support/lists.ts";
import { Penalties } from "./penalties.ts";
import { propagatedCores } from "./propagated-cores.ts";
import { type OptimizationStrategy, Query } from "./query.ts";
import type { SolveCall } from "./solve-call.ts";

/** Pays `weight` for each true member beyond the first; the levels above `level` have no literal yet. */
interface Counter {
  readonly members: Sum;
  readonly weight: number;
  readonly level: number;
}

/** Cores above this size are trimmed, but not shrunk literal by literal. */
const SHRINK_UP_TO = 200;
/** Each reward for shrinking is this part of the last, which bounds their sum however many cores there are. */
const REWARD_DECAY = 0.98;

/**
 * Raises the lower bound on one sum by the OLL algorithm. It assumes that no costly literal is true. Each core
 * moves weight from its literals to the bound, and to a counter of them that pays for every further one.
 * Heavy literals are assumed first, and counters are built only once the cores have run out.
 */
export class CoreGuided {
  /** The costs are at least `lowerBound` plus the weights of those among these literals that are true. */
  private readonly penalties = new Penalties();
  private readonly counters = new Map<Literal, Counter[]>();
  private waiting: Counter[] = [];
  private isInCore = new Uint8Array(0);
  /** Stratification: only literals of at least this weight are assumed false. */
  private threshold = Number.POSITIVE_INFINITY;
  /** The work left for shrinking, which the search for cores earns. In a large problem, each attempt costs a whole model. */
  private shrinkBudget: number;
  private shrinkReward: number;
  lowerBound: number;

  /** `sum` is normal. `upperBound` gives the costs of the best model so far. */
  constructor(
    private readonly call: SolveCall,
    sum: Sum,
    private readonly upperBound: () => number,
  ) {
    this.lowerBound = sum.constant;
    this.shrinkBudget = call.tuning.shrinkEffort * call.tuning.turnWork;
    this.shrinkReward = call.tuning.shrinkReward;
    for (let i = 0; i < sum.literals.length; i++) this.penalties.add(sum.literals[i], sum.weights[i]);
  }

  /** A sum that is never above the costs, and has the lower bound as its constant. */
  reformulated(): Sum {
    const sum = new Sum([], [], this.lowerBound);
    this.penalties.forEach((literal, weight) => {
      sum.add(literal, weight);
    });
    return sum;
  }

  /** It ends once the best model so far is proven optimal: by the lower bound, or by a core with no literal. */
  *run(): OptimizationStrategy {
    this.lowerThreshold();
    while (this.lowerBound < this.upperBound()) {
      this.harden();
      let assumptions = this.heaviestFirst();
      // The order is kept from core to core, and with it most of the trail.
      for (let assumed = 0; ; ) {
        const isPassDue = assumed >= this.call.tuning.propagateCoresAfter;
        const cores = isPassDue ? propagatedCores(this.call, assumptions) : [];
        if (isPassDue && cores.length <= 1) assumed = 0;
        if (cores.length === 0) {
          assumed += assumptions.length;
          const query = new Query(assumptions);
          const status = yield query;
          this.shrinkBudget += this.call.tuning.shrinkEffort * query.work;
          if (status !== SearchStatus.Refuted) break;
          cores.push(this.coreWithin(assumptions));
        }
        for (const found of cores) {
          const core = yield* this.shrink(found);
          if (core.length === 0) return;
          if (core.length < found.length) this.rewardShrinking();
          this.relax(core.map((literal) => literal ^ 1));
        }
        assumptions = assumptions.filter((literal) => this.penalties.weightOf(literal ^ 1) >= this.threshold);
      }
      if (this.waiting.length > 0) this.buildCounters();
      else this.lowerThreshold();
    }
  }

  private heaviestFirst(): Literal[] {
    const heavy = new Sum();
    this.penalties.forEach((literal, weight) => {
      if (weight >= this.threshold) heavy.add(literal ^ 1, 0 - weight);
    });
    const order = ascendingOrder(heavy.weights);
    return order.map((term) => heavy.literals[term]);
  }

  /** After a refutation: those of the assumptions that are in its core, in their order. */
  private coreWithin(assumptions: readonly Literal[]): Literal[] {
    const { search, baseCount } = this.call;
    const core = search.core().view();
    this.isInCore = withRoom(this.isInCore, 2 * search.trail.variableCount);
    const { isInCore } = this;
    for (let i = 0; i < core.length; i++) isInCore[core[i]] = 1;
    const within: Literal[] = [];
    for (let i = 0, end = Math.min(assumptions.length, search.refutedCount - baseCount); i < end; i++)
      if (isInCore[assumptions[i]] === 1) within.push(assumptions[i]);
    for (let i = 0; i < core.length; i++) isInCore[core[i]] = 0;
    return within;
  }

  /** Trims a core by refuting it again in reverse order, and then tries it without each literal, the lightest first. */
  private *shrink(found: Literal[]): OptimizationStrategy<Literal[]> {
    if (found.length <= 2) return found;
    let core = found;
    for (let before = Number.POSITIVE_INFINITY; core.length > 1 && core.length < 0.9 * before; ) {
      if (this.shrinkBudget <= 0) return core;
      before = core.length;
      core = (yield* this.refute(core.toReversed())) ?? core;
    }
    if (core.length > SHRINK_UP_TO) return core;
    const weightOf = (literal: Literal): number => this.penalties.weightOf(literal ^ 1);
    for (const literal of core.toSorted((a, b) => weightOf(a) - weightOf(b))) {
      if (this.shrinkBudget <= 0) break;
      const others = core.filter((other) => other !== literal);
      if (others.length < core.length && others.length > 0) core = (yield* this.refute(others)) ?? core;
    }
    return core;
  }

  /** The first cores are quick to find and earn little, yet all later ones are built on their counters. */
  private rewardShrinking(): void {
    this.shrinkBudget += this.shrinkReward;
    this.shrinkReward *= REWARD_DECAY;
  }

  /** A core within the assumptions, if a short search finds one. */
  private *refute(assumptions: readonly Literal[]): OptimizationStrategy<Literal[] | undefined> {
    const query = new Query(assumptions, this.call.tuning.shrinkConflicts);
    const status = yield query;
    this.shrinkBudget -= query.work;
    return status === SearchStatus.Refuted ? this.coreWithin(assumptions) : undefined;
  }

  /** One of the literals is true in every model, so the least of their weights moves to the lower bound. */
  private relax(literals: Literal[]): void {
    const { penalties } = this;
    const weight = literals.reduce(
      (least, literal) => Math.min(least, penalties.weightOf(literal)),
      Number.POSITIVE_INFINITY,
    );
    this.lowerBound += weight;
    for (const literal of literals) {
      penalties.add(literal, -weight);
      for (const counter of this.counters.get(literal) ?? []) this.waiting.push(counter);
      this.counters.delete(literal);
    }
    const members = new Sum(
      literals,
      literals.map(() => 1),
    );
    this.waiting.push({ members, weight, level: 1 });
  }

  /** Gives each waiting counter the literal of its next level. It may be called between any two queries. */
  buildCounters(): void {
    const { penalties, counters } = this;
    for (const { members, weight, level } of this.waiting) {
      if (level === 1) this.call.gates.require(this.call.guard, members, 1);
      if (level >= members.literals.length) continue;
      const literal = this.call.gates.atLeast(members, level + 1);
      this.call.freeze(literal);
      penalties.add(literal, weight);
      counters.set(literal, [...(counters.get(literal) ?? []), { members, weight, level: level + 1 }]);
    }
    this.waiting = [];
  }

  /** Makes false what would cost more than the best model so far. */
  private harden(): void {
    const { search, guard } = this.call;
    const gap = this.upperBound() - this.lowerBound;
    this.penalties.retain((literal, weight) => {
      if (weight > gap) search.addShort(guard ^ 1, literal ^ 1);
      return weight <= gap && search.trail.settledValue(literal) >= 0;
    });
  }

  private lowerThreshold(): void {
    let heaviest = 0;
    this.penalties.forEach((_, weight) => {
      if (weight < this.threshold) heaviest = Math.max(heaviest, weight);
    });
    this.threshold = Math.floor(heaviest / 2) + 1;
  }
}
