import type { Answer } from "../session/answers.ts";
import type { CallProgress, Session } from "../session/session.ts";
import type { LayerStatistics, Statistics } from "../session/types.ts";

/** What clingo says of a call or a run, in the form of its JSON. The text follows from it too. */
export interface Summary {
  Result: "SATISFIABLE" | "UNSATISFIABLE" | "UNKNOWN" | "OPTIMUM FOUND";
  Models: {
    Number: number;
    More: "yes" | "no";
    Brave?: "yes" | "unknown";
    Cautious?: "yes" | "unknown";
    Consequences?: Estimate;
    Optimum?: "yes" | "unknown";
    Optimal?: number;
    Costs?: number[];
    /** In percent, rounded up, if `--opt-gap` has ended the search. */
    Gap?: number;
  };
  /** Where the optimum lies, if the search for it was cut short. */
  Bounds?: Bounds;
  Time: { Total: number; Solve: number; Model: number; Unsat: number; CPU: number };
  Threads?: number;
}

export interface Report extends Summary {
  "TIME LIMIT"?: 1;
  INTERRUPTED?: 1;
  Calls: number;
}

/** Highest priority first. `Upper` is empty while there is no model. */
export interface Bounds {
  Lower: number[];
  Upper: number[];
}

export interface Estimate {
  True: number;
  Open: number;
}

/** The same as in package.json, which a test checks. */
export const VERSION = "0.1.0";

export const SOLVER_NAME = `tandem version ${VERSION}`;

export function estimate({ certain, open }: NonNullable<Answer["consequences"]>): Estimate {
  return { True: certain, Open: open };
}

/** The summary of a whole run. */
export function makeReport(
  session: Session,
  stopped: "time" | "interrupt" | undefined,
  Time: Report["Time"],
  threads: number,
): Report {
  // An early step without a model says nothing of the program.
  const exhausted = isExhausted(session) && (session.complete || !session.loader.incremental);
  const { Result, Models, Bounds } = summarise(session, session.models, exhausted);
  return {
    Result,
    ...(stopped === "time" && { "TIME LIMIT": 1 }),
    ...(stopped === "interrupt" && { INTERRUPTED: 1 }),
    Models,
    ...(Bounds && { Bounds }),
    Calls: Math.max(1, session.calls),
    Time,
    ...(threads > 1 && { Threads: threads }),
  };
}

/** The summary of the last call alone. */
export function summariseCall(session: Session, Time: Report["Time"], threads: number): Summary {
  const outcome = summarise(session, session.call.models, isExhausted(session));
  return { ...outcome, Time, ...(threads > 1 && { Threads: threads }) };
}

function hasAllModelsAskedFor({ request, models, costs, consequences }: CallProgress): boolean {
  const isImproving = (costs.length > 0 && request.optMode !== "enum") || consequences !== undefined;
  const wanted = request.models ?? (isImproving ? 0 : 1);
  return wanted > 0 && models >= wanted;
}

/** Like clingo, a step that stops at the last model asked for does not claim that there are no more. */
function isExhausted({ call, loader }: Session): boolean {
  return call.exhausted && !(loader.incremental && hasAllModelsAskedFor(call) && !call.optimal);
}

/** clingcon prints the cost of `&minimize` with the assignment, and calls even the optimum just satisfiable. */
export function reportsCostAsClingcon({ extensions, loader }: Session): boolean {
  return extensions.theory?.minimizes === "directive" && loader.program.minimize.literals.size === 0;
}

function summarise(session: Session, modelCount: number, exhausted: boolean): Omit<Summary, "Time"> {
  const { call, solver } = session;
  const Models: Report["Models"] = { Number: modelCount, More: exhausted ? "no" : "yes" };
  if (call.consequences) {
    Models[call.request.enumMode === "brave" ? "Brave" : "Cautious"] = exhausted ? "yes" : "unknown";
    Models.Consequences = estimate(call.consequences);
  }
  const optimal = call.costs.length > 0 && (call.optimal || exhausted);
  const isOptimising = call.request.optMode !== "enum";
  if (call.costs.length > 0) {
    Models.Optimum = optimal ? "yes" : "unknown";
    Models.Optimal = Math.max(call.optimalModels, optimal ? 1 : 0);
    if (isOptimising) Models.Costs = [...call.costs];
  }
  if (call.gap !== undefined) Models.Gap = Math.ceil(100 * call.gap) / 100;
  const isCutShort = isOptimising && !optimal && !call.exhausted && !hasAllModelsAskedFor(call);
  const Lower = isCutShort ? [...(solver?.statistics().lowerBound ?? [])] : [];
  const unfound = exhausted ? "UNSATISFIABLE" : "UNKNOWN";
  return {
    Result:
      optimal && !reportsCostAsClingcon(session)
        ? "OPTIMUM FOUND"
        : call.models > 0
          ? "SATISFIABLE"
          : unfound,
    Models,
    ...(Lower.length > 0 && { Bounds: { Lower, Upper: [...call.costs] } }),
  };
}

/** Only the text says whether `--opt-mode=enum` has met the optimum, which is no cost that it reports. */
export function forJson<Kind extends Summary>(summary: Kind): Kind {
  const { Optimum, Optimal, ...rest } = summary.Models;
  return rest.Costs ? summary : { ...summary, Models: rest };
}

/** `Core`, `LP` and `Problem` have clingo's keys, as far as they apply. */
export function statisticsObject(statistics: Statistics): Record<string, object> {
  const { seconds, generate, test, cyclicComponents } = statistics;
  const layer = (work: LayerStatistics): object => ({
    Choices: work.decisions,
    Conflicts: work.conflicts,
    Restarts: work.restarts,
    Propagations: work.propagations,
    Time: work.seconds,
  });
  return {
    Phases: {
      Reading: seconds.reading,
      Grounding: seconds.grounding,
      Preparing: seconds.preparing,
      Solving: seconds.solving,
    },
    Core: layer(generate),
    Tester: { ...layer(test), Checks: statistics.checks, FailedChecks: statistics.failedChecks },
    LP: {
      Rules: { Original: statistics.rules },
      Atoms: statistics.atoms,
      Tight: cyclicComponents === 0 ? "yes" : "no",
      SCCs: cyclicComponents,
      NonHcfs: statistics.headCycleComponents,
    },
    Problem: { Variables: statistics.variables, Constraints: { Sum: statistics.constraints } },
    ...(statistics.threads && {
      Threads: statistics.threads.map((work) => ({
        Choices: work.decisions,
        Conflicts: work.conflicts,
        Checks: work.checks,
        Models: work.models,
        Cubes: work.cubes,
        Exported: work.exported,
        Imported: work.imported,
      })),
    }),
  };
}
