/** Every switch and interval of the search. None of them changes the set of models. */
export const DEFAULT_TUNING = {
  /** 0 keeps the variables in the order given; any other seed shuffles those that are about as good. */
  seed: 0,
  /** The share of decisions whose variable is drawn at random. */
  randomShare: 0,
  /** Without learning, a conflict flips the last decision, and nothing restarts or is forgotten. */
  learning: true,
  minimize: true,
  /** The work after which minimising one clause asks no propagator for a reason any more. */
  minimizeWork: 200_000,
  /** The same for tracing a conflict back to its decisions. Such a literal then counts as needing all before it. */
  traceWork: 500_000,
  /** A minimised clause is shrunk if it has more than so many literals for each level. */
  shrinkAbove: 3,
  /** Once backjumps are longer than this on average, such a jump goes back one level only. */
  longestJump: 100,
  /** Once they are longer than this, the search looks for independent parts, and decides one after the other. */
  groupAbove: 20,
  /** A restart waits until it undoes no more than so many levels for each conflict since the last. */
  restartLevels: 30,
  /** Rapid restarts follow the glue of new clauses; calm ones are rare and aim at the longest trail. */
  restarts: "alternate" as "alternate" | "rapid" | "calm" | "never",
  /** The least number of conflicts between rapid restarts. */
  rapidInterval: 20,
  /** The unit of the Luby sequence of calm restarts, in conflicts. */
  calmInterval: 100,
  /** Conflicts in the first stretch of one restart mode. */
  modeInterval: 1000,
  activityDecay: 0.95,
  reuseTrail: true,
  savePhases: true,
  targetPhases: true,
  /** Conflicts before the saved phases are first reset, or 0 for never. */
  rephaseInterval: 50,
  /** After a reset to the initial phases, the share of the time until the next in which none is saved. */
  plainShare: 0.8,
  /**
   * At this reset, a search with more than so many decisions for each conflict shuffles its order. Its problem is
   * loose, and what holds it up is mostly the regular pattern that a regular order makes.
   */
  shuffleAt: 3,
  shuffleAbove: 20,
  /** New clauses before the first reduction. */
  reduceInterval: 400,
  /** The share of idle learned clauses that a reduction drops. */
  reduceShare: 0.75,
  /** A learned clause with more literals than this from an assumption block is dropped with the block. */
  keptAssumptions: 4,
  /** By how many clauses the elimination of a variable may grow the formula. */
  eliminationGrowth: 4,
  /** Elimination also removes blocked clauses. */
  removeBlocked: true,
  /** Elimination neither shortens nor resolves a longer clause, as it would copy all of it for each literal. */
  longestCopied: 1000,
  /** Ignore a weight limit once the true terms have put it out of reach. */
  skipSafeLimits: true,
  /** A sum is split in halves once it has given so many reasons for each of its terms. */
  splitAfter: 10,
  /**
   * But none is split before the search has cost so many passes over its clauses. By then its variables have been
   * eliminated, which gains from sums that are bounded on one side only. The halves are bounded on both.
   */
  splitFrom: 20,
  /** Drop what is settled at level 0 from the clauses. */
  simplifyRoot: true,
  /** The work spent on trying literals that may fail, as a share of the work of the search. */
  probeEffort: 0.1,
  /** The work that probing does between two pauses. */
  inprocessingSlice: 100_000,
  /** How far a row of conflicts may go past the budget of a run, before it pauses between two of them. */
  overrun: 60_000,
  /** Local search starts once the search has been stuck for so many passes over its clauses. */
  walkAfter: 30,
  /** The most work that it gets, as a share of the work of the search. */
  walkEffort: 1,
};

export type Tuning = Readonly<typeof DEFAULT_TUNING>;

/** Leaves only the steps that learn from conflicts, backjump, forget and restart. */
export const NO_INPROCESSING: Partial<Tuning> = {
  longestJump: Number.POSITIVE_INFINITY,
  groupAbove: Number.POSITIVE_INFINITY,
  splitAfter: Number.POSITIVE_INFINITY,
  simplifyRoot: false,
  probeEffort: 0,
  walkEffort: 0,
};
