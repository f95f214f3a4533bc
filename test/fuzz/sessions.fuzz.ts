/**
 * Compares random multi-shot sessions with clingo's Python module: the one of the interpreter in CLINGO_PYTHON, or
 * of the one beside the `clingo` on the PATH.
 */
import assert from "node:assert";
import { spawn, spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import fc from "fast-check";
import { type Call, headsOf, play, randomSession, type Step } from "../api/random-sessions.ts";

const BATCH_SIZE = 300;

function findPython() {
  const commands = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "clingo"));
  const beside = commands.filter(existsSync).map((command) => join(dirname(realpathSync(command)), "python"));
  const candidates = process.env.CLINGO_PYTHON ? [process.env.CLINGO_PYTHON] : beside;
  const found = candidates.find((python) => spawnSync(python, ["-c", "import clingo"]).status === 0);
  if (!found)
    console.log("Not comparing sessions: set CLINGO_PYTHON to a Python that has the module clingo.");
  return found;
}

const python = findPython();

function isSimplified(atom: string, grounded: string) {
  return [`not ${atom}`, `${atom};`, `; ${atom} :-`].some((use) => grounded.includes(use));
}

/**
 * Returns the number of calls compared. The comparison ends where the answers depend on how much each side has
 * simplified or proved, as docs/library.md lists:
 *
 * - an atom is defined after a rule of the same step was grounded with it under `not`, or in a disjunction;
 * - an atom is defined or assigned on which the two disagreed after the last call;
 * - only clingo reports a redefinition, and only we have proved some atom false;
 * - only clingo finds the rules of an external useless;
 * - an atom is assigned that is no external but has rules in this step, which clingo may find useless.
 */
function compare(session: Step[], ours: Call[], theirs: Call[]) {
  const showsAll = !session.some((step) => "text" in step && step.text.includes("#show"));
  let compared = 0;
  let heads = [];
  let defined = [];
  let grounded = "";
  for (const step of session) {
    if ("head" in step && step.head.some((atom) => isSimplified(atom, grounded))) break;
    if (step.kind === "ground") grounded += step.text;
    const isAssigned = step.kind === "assign" && step.value !== false;
    if (isAssigned && defined.includes(step.atom) && !grounded.includes(`#external ${step.atom}`)) break;
    if ("head" in step && !("form" in step && step.form === "external")) defined.push(...step.head);
    heads.push(...headsOf(step));
    if (step.kind !== "solve") continue;
    const [own, other] = [ours[compared], theirs[compared]];
    const [ownAtoms, otherAtoms] = [ours, theirs].map((calls) => calls[compared - 1]?.atoms ?? {});
    if (heads.some((atom) => ownAtoms[atom] !== otherAtoms[atom])) break;
    if (own.error) {
      // clingo lets a redefinition pass if it has no effect, or if the program has no model anyway.
      assert.match(own.error, /redefinition/);
      assert(
        heads.some((atom) => otherAtoms[atom] === "open"),
        own.error,
      );
      break;
    }
    // We let a rule for a fact pass, where clingo's backend refuses it.
    if (other.error?.includes("redefinition") && heads.some((atom) => ownAtoms[atom] === "fact")) break;
    // A rule whose body only we have proved false is dropped, and so redefines nothing.
    const isDropped = (atom: string) => otherAtoms[atom] === "open" && ownAtoms[atom] === undefined;
    if (other.error?.includes("redefinition") && Object.keys(otherAtoms).some(isDropped)) break;
    const isKept = (call: Call, atom: string) => call.atoms?.[atom] === "external";
    const withRules = session.flatMap((one) =>
      "head" in one && !("form" in one && one.form === "external") ? one.head : [],
    );
    if (heads.some((atom) => withRules.includes(atom) && !isKept(own, atom) && isKept(other, atom))) break;
    // clingo can find a model twice, and can keep an external's value after a refuted call, though it has got a rule.
    if (
      ours[compared - 1]?.models.length === 0 &&
      heads.some((atom) => ownAtoms[atom] === "external" && !isKept(own, atom))
    )
      break;
    const expected = showsAll && other.models ? [...new Set(other.models)] : other.models;
    assert.deepStrictEqual(own.models, expected ?? other.error, `solve call ${compared + 1}`);
    grounded = "";
    compared++;
    heads = [];
    defined = [];
  }
  return compared;
}

export async function fuzz(seed: number) {
  if (!python) return;
  const peer = spawn(python, ["test/fuzz/sessions.py"], { stdio: ["pipe", "pipe", "inherit"] });
  const replies = createInterface({ input: peer.stdout })[Symbol.asyncIterator]();
  let [compared, calls] = [0, 0];
  const agrees = async (session: Step[]) => {
    peer.stdin.write(`${JSON.stringify(session)}\n`);
    const ours = await play(session);
    compared += compare(session, ours, JSON.parse((await replies.next()).value));
    calls += session.filter(({ kind }) => kind === "solve").length;
  };
  try {
    await fc.assert(fc.asyncProperty(randomSession, agrees), { seed, numRuns: BATCH_SIZE });
  } finally {
    peer.stdin.end();
  }
  assert(compared > calls / 2, `only ${compared} of ${calls} solve calls could be compared`);
}
