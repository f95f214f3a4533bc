import type { Tuning } from "../search/tuning.ts";
import type { SolveRequest, SolverSettings } from "../solver/types.ts";

interface Variant {
  readonly search: Partial<Tuning>;
  readonly optStrategy: SolveRequest["optStrategy"];
}

/**
 * For the workers, in turn. The coordinator has the default tuning, which alternates where these specialise. The first
 * worker seeks cores, as the coordinator never gives up branch and bound, but does starve cores that are slow to come.
 */
const VARIANTS: readonly Variant[] = [
  { search: { restarts: "calm", activityDecay: 0.92 }, optStrategy: "usc" },
  { search: { restarts: "rapid", rapidInterval: 5 }, optStrategy: "bb" },
  {
    search: { restarts: "calm", calmInterval: 60, savePhases: false, targetPhases: false },
    optStrategy: "bb",
  },
  { search: { restarts: "rapid", rapidInterval: 50 }, optStrategy: "auto" },
  { search: { activityDecay: 0.85, rephaseInterval: 300 }, optStrategy: "bb" },
  { search: { restarts: "calm", calmInterval: 1024, activityDecay: 0.99 }, optStrategy: "auto" },
  { search: {}, optStrategy: "usc" },
];

function variantOf(thread: number): Variant {
  return VARIANTS[(thread - 1) % VARIANTS.length];
}

/** Changes only how a worker searches, never how it encodes the program. */
export function varySettings(settings: SolverSettings, thread: number): SolverSettings {
  const { seed = 0, tuning } = settings;
  return {
    ...settings,
    seed: seed + thread,
    tuning: {
      ...tuning,
      generator: { ...variantOf(thread).search, ...tuning?.generator },
      tester: { seed: seed + thread, ...tuning?.tester },
    },
  };
}

/** A strategy that was asked for by name holds for every thread. */
export function varyRequest(request: SolveRequest, thread: number): SolveRequest {
  const { optStrategy = "auto" } = request;
  return optStrategy === "auto" ? { ...request, optStrategy: variantOf(thread).optStrategy } : request;
}
