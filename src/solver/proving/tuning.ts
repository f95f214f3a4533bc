import type { Tuning } from "../../search/tuning.ts";
import { DEFAULT_SOLVER_TUNING, type SolverTuning } from "../tuning.ts";

/** The switch keeps its value under a proof: what it controls adds no clause, or only those that the log justifies. */
const ON = Symbol("on");

/** Every switch must be listed, so that no new technique is on by accident. Any value but `ON` is forced. */
type UnderProof<Switches> = { readonly [Name in keyof Switches]: Switches[Name] | typeof ON };

const NEVER = Number.POSITIVE_INFINITY;

const GENERATOR: UnderProof<Tuning> = {
  // A flipped decision has no clause behind it.
  learning: true,
  // A literal that is not traced has given no reason.
  traceWork: NEVER,
  // That a sum is the sum of its halves does not follow by unit propagation.
  splitAfter: NEVER,
  splitFrom: NEVER,
  seed: ON,
  randomShare: ON,
  minimize: ON,
  minimizeWork: ON,
  shrinkAbove: ON,
  longestJump: ON,
  groupAbove: ON,
  restartLevels: ON,
  restarts: ON,
  rapidInterval: ON,
  calmInterval: ON,
  modeInterval: ON,
  activityDecay: ON,
  reuseTrail: ON,
  savePhases: ON,
  targetPhases: ON,
  rephaseInterval: ON,
  plainShare: ON,
  shuffleAt: ON,
  shuffleAbove: ON,
  reduceInterval: ON,
  reduceShare: ON,
  keptAssumptions: ON,
  eliminationGrowth: ON,
  removeBlocked: ON,
  longestCopied: ON,
  skipSafeLimits: ON,
  simplifyRoot: ON,
  probeEffort: ON,
  inprocessingSlice: ON,
  overrun: ON,
  walkAfter: ON,
  walkEffort: ON,
};

const LAYERS: UnderProof<Omit<SolverTuning, "generator">> = {
  // These two argue about all candidates at once, which no loop nogood does.
  expandAfter: 0,
  determinizeAfter: 0,
  // A ladder's reasons do not follow by unit propagation from the plain sum.
  ladderLength: NEVER,
  // A tester may do anything, as only its nogoods reach the proof.
  tester: ON,
  slice: ON,
  propagateValues: ON,
  mergeDefinitions: ON,
  shiftUpTo: ON,
  reuseCores: ON,
  keptTesters: ON,
  earlyChecks: ON,
  partialAfter: ON,
  partialShare: ON,
  softShare: ON,
  softConflicts: ON,
  longCheck: ON,
  steerAfter: ON,
  simplifyAfter: ON,
  eliminateAfter: ON,
  widenUnfounded: ON,
  // The rest belong to techniques that are off. `Prover` optimises by plain branch and bound.
  expandRatio: ON,
  determinizeShare: ON,
  determinizePrice: ON,
  mostDecided: ON,
  strategyWork: ON,
  turnWork: ON,
  turnPasses: ON,
  followBestModel: ON,
  boostAfter: ON,
  shrinkConflicts: ON,
  shrinkEffort: ON,
  shrinkReward: ON,
  propagateCoresAfter: ON,
};

function forced<Switches>(table: UnderProof<Switches>): Partial<Switches> {
  return Object.fromEntries(Object.entries(table).filter(([, value]) => value !== ON)) as Partial<Switches>;
}

/** The given tuning, less the techniques whose steps a certificate cannot hold. */
export function provableTuning(given: Partial<SolverTuning> = {}): SolverTuning {
  const generator = { ...given.generator, ...forced<Tuning>(GENERATOR) };
  return {
    ...DEFAULT_SOLVER_TUNING,
    ...given,
    ...forced<Omit<SolverTuning, "generator">>(LAYERS),
    generator,
  };
}
