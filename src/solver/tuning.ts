import type { Tuning } from "../search/tuning.ts";

/** Every switch and limit of the two layers and of optimisation. None of them changes the set of answers. */
export const DEFAULT_SOLVER_TUNING = {
  generator: {} as Partial<Tuning>,
  tester: {} as Partial<Tuning>,
  /** Work between two pauses. */
  slice: 20_000,
  /** Fix the atoms that the rules alone decide before anything is encoded. */
  propagateValues: true,
  /** An atom with one rule shares the literal of that rule's support. */
  mergeDefinitions: true,
  /** A disjunction of up to so many atoms gets a gate for each atom's support. */
  shiftUpTo: 4,
  /** Skip a tester while the core of its last passed check holds. */
  reuseCores: true,
  /** With more head cycles than this, the testers of small ones are not kept until they have been used a few times. */
  keptTesters: 200,
  /** Test the component that failed last as soon as its inputs are assigned. */
  earlyChecks: true,
  /** The failed checks after which it is also tested with open inputs; 0 for never. */
  partialAfter: 100,
  /** The share of the work that such checks may lose, as long as none of them fails. */
  partialShare: 0.03,
  /** The share of a tester's work for checks that also try rules which the candidate has turned off. */
  softShare: 0.6,
  /** The conflicts after which such a check stops trying. */
  softConflicts: 10,
  /** The work from which a check is long enough to redirect the generator to another candidate. If infinite, nothing redirects it. */
  longCheck: 300_000,
  /** The failed checks after which the generator leans towards turning a component's rules on; 0 for never. */
  steerAfter: 20,
  /** The failed checks after which a component may be expanded in the generator; 0 for never. */
  expandAfter: 100,
  /** It is expanded only while the tester works so many times as much as the generator. */
  expandRatio: 1.5,
  /** The failed checks after which a component's smaller model is learned as a function of the candidate; 0 for never. */
  determinizeAfter: 40,
  /** The work that this gets, as a share of the work of both layers, while plain checks get nowhere. */
  determinizeShare: 1,
  /** Where they get somewhere, it starts once its far smaller share comes to this much work, or more for a large component. */
  determinizePrice: 300_000,
  /** It is given up if more than this share of the component's guesses follow from no others. */
  mostDecided: 0.4,
  /** The work on a strategy, for each clause, after which another is tried. */
  strategyWork: 200,
  /** A witness is simplified once its checks have cost so many passes over it. */
  simplifyAfter: 8,
  /** The generator's variables are eliminated once its search has cost so many passes over its clauses. */
  eliminateAfter: 15,
  /** Let false atoms join an unfounded set where that shortens its nogood. */
  widenUnfounded: true,
  /** The work of an optimisation strategy's first turn, before the other takes over. */
  turnWork: 300_000,
  /** In a large problem, it is that of so many passes over the clauses. */
  turnPasses: 1,
  /** Look for a better model near the best one. */
  followBestModel: true,
  /** The part of the gap that cores must close before branch and bound gets a new cost bound on their sum. */
  boostAfter: 0.2,
  /** A cost bound treats its sum as ladders if the terms form chains of implications longer than this on average. */
  ladderLength: 3,
  /** Conflicts allowed for each attempt to drop a literal from a core. */
  shrinkConflicts: 100,
  /** The work for such attempts, as a share of the work of finding cores. */
  shrinkEffort: 0.5,
  /** The first core that does shrink earns them so much more work, and each later one a little less. */
  shrinkReward: 300_000,
  /** Once the searches for cores have had so many assumptions in all, propagation collects them. Its cores tend to be larger. */
  propagateCoresAfter: 100_000,
};

export type SolverTuning = Readonly<typeof DEFAULT_SOLVER_TUNING>;
