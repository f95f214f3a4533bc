/** Certificates of random programs, with the definition of an answer set as the judge. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { ProofChecker } from "../../src/proof/checker.ts";
import { Problem } from "../../src/proof/problem.ts";
import { Prover } from "../../src/solver/proving/prover.ts";
import { finish } from "../../src/support/task.ts";
import { compareCosts, costsOf, holds, modelsOf } from "../helpers/oracle.ts";
import {
  between,
  buildProgram,
  listOf,
  programArbitrary,
  ruleArbitrary,
  withStatements,
} from "../helpers/random-program.ts";
import { coverings } from "../solver/properties.ts";
import { saturationArbitrary } from "../solver/random-saturation.ts";
import { tuningArbitrary } from "../solver/random-settings.ts";

/** Gives nothing if the solver has done more than `mostSlices` of work. */
export function prove(program, settings = {}, mostSlices = Infinity) {
  let text = "";
  const sink = {
    write(bytes) {
      text += Buffer.from(bytes).toString("latin1");
    },
    clear() {
      text = "";
      return true;
    },
  };
  const prover = new Prover(program, sink, settings);
  let slices = 0;
  for (const _ of prover.solve()) if (++slices > mostSlices) return undefined;
  return { text, claim: prover.claim };
}

export function check(program, text) {
  const checker = new ProofChecker(new Problem(program));
  finish(checker.read(Buffer.from(text)));
  return checker.verdict();
}

/** A certificate of these steps, under the header that the program asks for. */
export const certificate = (program, lines) =>
  [`tandem-proof 1 ${new Problem(program).hash()}`, ...lines, ""].join("\n");

export const stepsOf = (text) => text.split("\n").slice(1, -1);

const answerSetsOf = (program) =>
  modelsOf(program).filter((set) => program.assumptions.view().every((literal) => holds(literal, set)));

export function isTrue(program, { claim, model }) {
  const all = answerSetsOf(program);
  if (claim === "unsatisfiable") return all.length === 0;
  const set = model.reduce((mask, isIn, atom) => (isIn ? mask | (1 << (atom - 1)) : mask), 0);
  const isCheaper = (other) => compareCosts(costsOf(program, other), costsOf(program, set)) < 0;
  return all.includes(set) && (claim === "satisfiable" || !all.some(isCheaper));
}

function assertSound(program, lines) {
  const verdict = check(program, certificate(program, lines));
  assert(!verdict.verified || isTrue(program, verdict), `accepted:\n${lines.join("\n")}`);
}

/** One small change to the line that `where` picks. */
function changed(lines, [where, kind, place, value]) {
  if (lines.length === 0) return lines;
  const at = where % lines.length;
  const words = lines[at].split(" ");
  const i = place % words.length;
  const edits = [
    () => [],
    () => [words.toSpliced(i, 1).join(" ")],
    () => [words.toSpliced(i, 0, String(value)).join(" ")],
    () => [words.with(i, String(value)).join(" ")],
    () => [words.with(i, String(-words[i])).join(" ")],
    () => [words.with(i, String(words[i] - 1)).join(" ")],
    () => [lines[at], `u ${Math.abs(value)} 0 ${-Math.abs(value)} 0`],
    () => [lines[at], `b 0 ${value}`],
    () => [lines[at], `${value} 0`],
  ];
  return lines.toSpliced(at, 1, ...edits[kind % edits.length]());
}

export const specs = withStatements(
  fc.oneof(programArbitrary(7), programArbitrary(9), saturationArbitrary),
).map((spec) => ({ ...spec, edges: undefined }));
const settings = fc.record({
  tuning: fc.oneof(tuningArbitrary, tuningArbitrary, fc.constant({})),
  domainHeuristic: between(0, 4).map((roll) => roll === 0),
  signDef: fc.constantFrom("asp", "rnd"),
});
const change = fc.tuple(between(0, 999), between(0, 99), between(0, 99), between(-9, 9));

const someLiterals = listOf(between(-99, 99), 0, 3);
const forgedStep = fc.tuple(between(0, 7), someLiterals, someLiterals, between(-3, 6));

/** Keeps each random step that the checker takes, and then looks for a false claim that they support. */
function forge(program, steps) {
  const { atomCount, variableCount, costTerms } = new Problem(program);
  if (atomCount === 0) return;
  const lines = [];
  let defined = variableCount;
  for (const [kind, first, second, number] of steps) {
    const literals = first.map((each) => (each < 0 ? -1 : 1) * (1 + (Math.abs(each) % defined)));
    const atoms = second.map((each) => 1 + (Math.abs(each) % atomCount));
    const loop = ["u", ...atoms, 0, ...literals, ...atoms.slice(0, 1).map((atom) => -atom), 0];
    const words =
      [
        [...literals, 0],
        ["d", ...literals, 0],
        ["a", defined + 1, ...literals, 0],
        ["w", defined + 1, number, ...literals.flatMap((literal, i) => [literal, (second[i] ?? 1) % 4]), 0],
        ["b", first.length % Math.max(1, costTerms.length), number],
      ][kind] ?? loop;
    const verdict = check(program, certificate(program, [...lines, words.join(" ")]));
    if (!verdict.reason.includes("cut off")) continue;
    lines.push(words.join(" "));
    if (words[0] === "a" || words[0] === "w") defined++;
  }
  assertSound(program, [...lines, "unsatisfiable"]);
  // Each answer set is offered as the optimum. Without a bound, the clause that excludes it must not follow.
  for (const set of answerSetsOf(program).slice(0, 8)) {
    const atoms = Array.from({ length: atomCount }, (_, i) => i + 1);
    assertSound(program, [
      ...lines,
      ["m", ...atoms.filter((atom) => holds(atom, set)), 0].join(" "),
      "optimal",
    ]);
    if (lines.some((line) => line.startsWith("b"))) continue;
    const excluding = [...atoms.map((atom) => (holds(atom, set) ? -atom : atom)), 0].join(" ");
    const { reason } = check(program, certificate(program, [...lines, excluding]));
    assert.match(reason, /does not follow/, `an answer set is lost:\n${lines.join("\n")}`);
  }
}

function assertCertified(program, settings) {
  const { text, claim } = prove(program, settings);
  const verdict = check(program, text);
  assert(verdict.verified, `${JSON.stringify(verdict)}\n${text}`);
  assert.equal(verdict.claim, claim);
  assert(isTrue(program, verdict));
  assert(claim !== "satisfiable" || program.minimize.literals.size === 0);
}

export const proofProperties = {
  "every result is certified, verified and true": fc.property(
    specs,
    settings,
    listOf(between(-9, 9), 0, 1),
    (spec, settings, assumed) => {
      const program = buildProgram(spec);
      for (const literal of assumed)
        if (literal && Math.abs(literal) <= spec.atoms) program.assumptions.push(literal);
      assertCertified(program, settings);
    },
  ),
  "optima that take a search are certified": fc.property(coverings, settings, (spec, settings) =>
    assertCertified(buildProgram(spec), settings),
  ),
  "no steps that the checker takes lose an answer set": fc.property(
    specs,
    listOf(forgedStep, 25, 25),
    (spec, steps) => forge(buildProgram(spec), steps),
  ),
  "a changed certificate is never accepted for a false claim": fc.property(
    specs,
    settings,
    listOf(listOf(change, 1, 2), 10, 10),
    (spec, settings, attempts) => {
      const program = buildProgram(spec);
      const lines = stepsOf(prove(program, settings).text);
      for (const claim of ["unsatisfiable", "satisfiable", "optimal"]) {
        const relabelled = lines.with(-1, claim);
        assertSound(program, relabelled);
        for (const changes of attempts) assertSound(program, changes.reduce(changed, [...relabelled]));
      }
    },
  ),
  "a certificate is never accepted for a false claim about a changed program, even with its hash":
    fc.property(
      specs.chain((spec) =>
        fc.tuple(
          fc.constant(spec),
          listOf(fc.tuple(between(0, 99), between(0, 1), ruleArbitrary(spec.atoms)), 6, 6),
        ),
      ),
      settings,
      ([spec, edits], settings) => {
        const lines = stepsOf(prove(buildProgram(spec), settings).text);
        for (const [where, removed, rule] of edits) {
          const rules = spec.rules.toSpliced(where % (spec.rules.length + 1), removed, rule);
          assertSound(buildProgram({ ...spec, rules }), lines);
        }
        const minimize = spec.minimize?.map(([level, literal, weight], i) => [
          level,
          i ? literal : -literal,
          weight,
        ]);
        assertSound(buildProgram({ ...spec, minimize }), lines);
      },
    ),
};
