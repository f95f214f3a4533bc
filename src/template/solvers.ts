/** The names of solvers, sets and functions, and the design that a choice among them stands for. */
import { inputError } from "../program/diagnostics.ts";
import {
  allRulesCancelled,
  backchainTrue,
  type Condition,
  sd,
  sm,
  unfounded,
  unitPropagate,
  up,
} from "./conditions.ts";
import { cnfcomp, generateCmodels, generateDlv, generateGnt } from "./generating.ts";
import { testClasp, testWasp } from "./incremental.ts";
import { type Design, type GeneratePair, type Pair, type TestPair, whyNotCovered } from "./pairs.ts";
import { generateClasp, generateWasp } from "./shifting.ts";
import { printable } from "./vocabulary.ts";
import { testCmodels, testDlv, testGnt } from "./witnesses.ts";

/** A solver by name, or a mix. A pair replaces that of the solver, which is then `cmodels` unless given. */
export interface SolverChoice {
  /** `auto`, `cmodels`, `gnt`, `dlv`, `cmodels-gnt`, `dpll`, `atleast`, `smodels`, `clasp` or `wasp`. */
  readonly solver?: string;
  /** `SET:FUNCTION`, such as `sd:dlv` or `unit+unfounded:gnt`, or a pair of your own. */
  readonly generate?: string | GeneratePair;
  /** As `generate`, with a witness function. */
  readonly test?: string | TestPair;
  /** Adds Backjump, Learn, Forget and Restart. `clasp` and `wasp` always have them. */
  readonly learning?: boolean;
}

export interface NamedSolver {
  readonly name: string;
  readonly generate: string;
  readonly test?: string;
}

export const SOLVERS: readonly NamedSolver[] = [
  { name: "cmodels", generate: "up:cmodels", test: "up:cmodels" },
  { name: "gnt", generate: "sm:gnt", test: "sm:gnt" },
  { name: "dlv", generate: "sd:dlv", test: "up:dlv" },
  { name: "cmodels-gnt", generate: "up:cmodels", test: "sm:gnt" },
  { name: "dpll", generate: "up:dlv" },
  { name: "atleast", generate: "sd:dlv" },
  { name: "smodels", generate: "sm:dlv" },
  { name: "clasp", generate: "sm:clasp", test: "up:clasp" },
  { name: "wasp", generate: "sm:wasp", test: "up:wasp" },
];

const SETS: ReadonlyMap<string, readonly Condition[]> = new Map([
  ["up", up],
  ["sd", sd],
  ["sm", sm],
  ["unit", [unitPropagate]],
  ["cancelled", [allRulesCancelled]],
  ["backchain", [backchainTrue]],
  ["unfounded", [unfounded]],
]);
const GENERATING = [generateCmodels, cnfcomp, generateGnt, generateDlv, generateClasp, generateWasp];
const WITNESSES = [testCmodels, testGnt, testDlv, testClasp, testWasp];

/** What can stand on either side of the colon in `SET:FUNCTION`. */
export const PAIR_NAMES: Readonly<Record<"sets" | "generate" | "test", readonly string[]>> = {
  sets: [...SETS.keys()],
  generate: GENERATING.map(({ name }) => name),
  test: WITNESSES.map(({ name }) => name),
};

function unknown(what: string, name: string, known: readonly string[]): never {
  throw inputError(`unknown ${what} '${printable(name)}'`, `choose from ${known.join(", ")}`);
}

function parseSet(text: string): Condition[] {
  const chosen = text.split("+").flatMap((name) => {
    const spelledOut = sm.find((condition) => condition.name.toLowerCase() === name.toLowerCase());
    return spelledOut ?? SETS.get(name) ?? unknown("set of conditions", name, PAIR_NAMES.sets);
  });
  return sm.filter((condition) => chosen.includes(condition));
}

function parsePair<Builder extends { readonly name: string }>(
  pair: string | Pair<Builder>,
  builders: readonly Builder[],
  what: string,
): Pair<Builder> {
  if (typeof pair !== "string") return checkedShape(pair, what);
  const parts = pair.split(":");
  if (parts.length !== 2)
    throw inputError(`'${printable(pair)}' is not a pair`, "write SET:FUNCTION, such as sd:dlv");
  const known = builders.map(({ name }) => name);
  return {
    conditions: parseSet(parts[0]),
    function: builders[known.indexOf(parts[1])] ?? unknown(what, parts[1], known),
  };
}

/** A pair from untyped code may be anything. */
function checkedShape<Builder>(pair: Pair<Builder>, what: string): Pair<Builder> {
  const builder = Object(Object(pair).function);
  const isCondition = (condition: unknown): boolean => typeof Object(condition).infer === "function";
  const claims = what === "witness function" ? builder.ensures : builder.approximates;
  if (claims && typeof builder.build === "function" && pair.conditions?.every?.(isCondition)) return pair;
  throw inputError(`a pair needs a list of conditions and a ${what}`, "see docs/templates.md");
}

/** The design for a choice, sound or not. */
function parseDesign({ solver = "cmodels", generate, test, learning = false }: SolverChoice): Design {
  const names = SOLVERS.map(({ name }) => name);
  if (solver === "auto") {
    throw inputError(
      "the solver auto takes steps outside the template, so it has no pairs, trace or graph",
      `choose from ${names.join(", ")}`,
    );
  }
  const named = SOLVERS[names.indexOf(solver)] ?? unknown("solver", solver, ["auto", ...names]);
  const tester = test ?? named.test;
  const testPair = tester === undefined ? undefined : parsePair(tester, WITNESSES, "witness function");
  return {
    generate: parsePair(generate ?? named.generate, GENERATING, "generating function"),
    test: testPair,
    learning: learning || (testPair !== undefined && "parts" in testPair.function),
  };
}

/** Why a mix is not covered by the paper's theorems, or `undefined` if it is sound. */
export const whyUnsound = (choice: SolverChoice): string | undefined => whyNotCovered(parseDesign(choice));

/** The design for a choice. An unsound one is refused. */
export function designOf(choice: SolverChoice): Design {
  const design = parseDesign(choice);
  const reason = whyNotCovered(design);
  if (reason) throw inputError(reason, "docs/templates.md lists the sound pairs");
  return design;
}

/** A solver's name, or `SET:FUNCTION/SET:FUNCTION`. */
export function parseChoice(text: string): SolverChoice {
  if (!text.includes(":")) return { solver: text };
  const slash = text.indexOf("/");
  if (slash < 0) return { solver: "dpll", generate: text };
  return { generate: text.slice(0, slash), test: text.slice(slash + 1) };
}

/** `SET:FUNCTION` */
export function formatPair({ conditions, function: { name } }: Pair<{ readonly name: string }>): string {
  const nameOf = (wanted: readonly Condition[], names: readonly string[]): string | undefined =>
    names.find((candidate) => {
      const set = SETS.get(candidate) ?? [];
      return set.length === wanted.length && set.every((condition) => wanted.includes(condition));
    });
  const single = (condition: Condition): string =>
    nameOf([condition], PAIR_NAMES.sets.toReversed()) ?? condition.name;
  return `${nameOf(conditions, PAIR_NAMES.sets) ?? conditions.map(single).join("+")}:${name}`;
}
