/** What one step of a `Control` means for the next. The expected answers are clingo's, unless a test says otherwise. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { repair, verify, why, whyAtom } from "../../src/api/explain/index.ts";
import { Control, type ControlOptions, ground, solve } from "../../src/api/index.ts";
import { tandem } from "../helpers/command.ts";
import { answers } from "./helpers.ts";
import { play, randomSession } from "./random-sessions.ts";

/** `?` solves, `+a` assigns, `~a` releases, and any other step is grounded. Gives the answers of the last call. */
async function run(steps: string[], options: ControlOptions = {}) {
  const control = new Control({ models: 0, ...options });
  for (const [number, step] of steps.entries()) {
    if (step === "?") await control.solve();
    else if (step.startsWith("+")) control.assignExternal(step.slice(1), true);
    else if (step.startsWith("~")) control.releaseExternal(step.slice(1));
    else {
      await control.add(step, { part: `part${number}` });
      await control.ground([`part${number}`]);
    }
  }
  return { control, found: answers(await control.solve()) };
}

const CASES: [string[], string[]][] = [
  [["#external a. [true] a :- not b. b :- not b. { b }."], ["a b"]],
  [["a :- not b. b :- a, b.", "b."], ["b"]],
  [["{ a }. :- a.", "?", "a."], ["a"]],
  [["{ a }. :- a.", "?", "#external a. [true]"], ["a"]],
  [["{ a }. :- not a.", "?", "{ a }."], ["a"]],
  [["#external a.", "?", "~a", "+a"], [""]],
  [
    ["#external a. { a }.", "?", "+a"],
    ["", "a"],
  ],
  [["#external a.", "?", "~a", "#external a. [true]"], [""]],
  [["#external a.", "?", "~a", "?", "#external a. [true]"], ["a"]],
  [
    ["#external a. b :- a.", "?", "~a", "{ a }."],
    ["", "a b"],
  ],
  [
    ["#external a. b :- a.", "?", "~a", "?", "{ a }."],
    ["", "a"],
  ],
  [
    ["#external a.", "~a", "?", "{ b }.", "+a"],
    ["", "b"],
  ],
  [["#external a. [true] a :- a."], ["a"]],
  [["a :- b. { b }. :- b.", "#external a. [true]"], ["a"]],
  [["#external a. [true] { b }. a :- not a, b."], ["a", "a b"]],
  [["#external a. [true] a :- b. b :- a."], [""]],
  [["#external a. [true] { b }. a :- b. :- a."], [""]],
  [["#external a. [true] { b }. c :- b. a :- c. :- b."], [""]],
  [["#external a. [true] { b }. c :- b. a :- b. :- c."], [""]],
  [["#external a. [true] { a } :- a."], ["a"]],
  [["{ a }. :- not a. e :- not a.", "+e"], ["a e"]],
  [["#external a. [true] 1 { c; a } 1 :- a."], [""]],
  [["{ b }. 1 { a } :- b. :- b.", "#external a. [true]"], [""]],
  [["#external a. [true]", "?", "1 { a } :- a.", "?", "+a"], [""]],
  [["#external a. [true] a; b : c :- a."], [""]],
  [["#external a. [true] a :- 1 { not a }."], []],
  [["#external a. [true] a :- not a : not b."], []],
  [["#external a. [true] a :- not not a. :- not not a."], [""]],
  [["#external a. [true] { b }. a :- b. { b } 0."], [""]],
  [["#external a. [true] { b }. b :- not b. a; b :- b."], ["b"]],
  [["#external a. [true] { c }. :- not c. { a; a : c } :- a."], ["c"]],
  [["#external p(1). [true] p(1) :- p(1). 1 { p(2) } 1."], ["p(1) p(2)"]],
  [["#external a. b :- a.", "?", "a :- a.", "?", "+a"], ["a b"]],
  [
    ["#external a. [true]", "?", "a :- a.", "?", "{ a }."],
    ["", "a"],
  ],
  [["a. b.", "?", "#show b/0."], ["b"]],
  [["a. b.", "?", "#show b/0.", "?", "#show a/0."], ["a b"]],
  [
    ["{ a; b }. #show a : b.", "?", "#show."],
    ["", "", "a", "a"],
  ],
];

test.each(["auto", "cmodels"])(
  "externals, proven atoms and #show from step to step, with %s",
  async (solver) => {
    for (const [steps, expected] of CASES)
      expect((await run(steps, { solver })).found, steps.join(" ")).toEqual(expected);
  },
);

test("a refuted branch is not grounded any further, and a forced one becomes facts", async () => {
  const step = (t) => `1 { at(${t},l(X)); at(${t},r(X)) } 1 :- at(${t - 1},X). :- at(${t},r(_)).`;
  const { control } = await run([
    "at(0,s).",
    ...Array.from({ length: 12 }, (_, t) => [step(t + 1), "?"]).flat(),
  ]);
  await control.ground([]);
  expect(control.atoms().map(({ fact }) => fact)).toEqual(new Array(13).fill(true));
});

test("an atom that rests on an external is no fact, as a loop may still close through it", async () => {
  // By the definition. clingo does not see loops across steps.
  expect((await run(["#external e. [true] a :- e. :- not a.", "?", "e :- a."])).found).toEqual([]);
});

test("where clingo has simplified otherwise, the answers are those of all the rules together", async () => {
  expect((await run(["a :- not b. b :- not a, c.", "b."])).found).toEqual(["b"]);
  expect((await run(["#external e. [true] :- e.", "?", "{ c }. e :- c."])).found).toEqual([""]);
  expect((await run(["#external a. [true] a; b :- a."])).found).toEqual([""]);
  await expect(run(["{ a }.", "?", "a :- a."])).rejects.toThrow("redefinition");
});

test("another solver gives the same answers in random sessions", () =>
  fc.assert(
    fc.asyncProperty(randomSession, async (session) => {
      const [own, other] = [await play(session), await play(session, { solver: "cmodels" })];
      for (const [i, call] of own.entries()) {
        expect(other[i].models).toEqual(call.models);
        // What is proved decides what the next step may define.
        if (JSON.stringify(call.atoms) !== JSON.stringify(other[i].atoms)) break;
      }
    }),
    { seed: 18, numRuns: 60 },
  ));

test("consequences range over the projected atoms and the facts", async () => {
  const program = "{ a; b }. c. #project a.";
  expect(answers(await solve(program, { enumMode: "brave" }))).toEqual(["a c"]);
  expect(answers(await solve(program, { enumMode: "brave", project: "show" }))).toEqual(["a b c"]);
  expect(tandem(["-e", "cautious", "-q1"], "p cnf 3 2\n1 0\n2 3 0\n").stdout).toMatch(/^v 1 0$/m);
});

test("a Control is explained as it stands", async () => {
  const steps = ["#external rain. { roof }. :- not roof.", "?", "wet :- rain. dry :- roof. :- wet.", "+rain"];
  const { control } = await run(steps, { explainable: true });
  const { conflict } = await why(control);
  expect(conflict.rules.map(({ source }) => source.text)).toEqual([":- wet."]);
  expect((await repair(control)).model).toContain("wet");
  control.assignExternal("rain", false);
  expect((await why(control)).status).toBe("satisfiable");
  const { derivation } = await whyAtom(control, "dry");
  expect(derivation.steps.map(({ atom, kind }) => `${atom} ${kind}`).sort()).toEqual([
    "dry rule",
    "roof choice",
  ]);
  expect((await verify(control, "roof dry")).status).toBe("yes");
  expect((await verify(control, "roof")).status).not.toBe("yes");
  await expect(why(control, { constants: {} })).rejects.toThrow("cannot change");
  control.backend.rule([], [control.backend.atom("dry")]);
  expect((await why(control)).status).toBe("unsatisfiable");
  await expect(whyAtom(control, "dry")).rejects.toThrow("rules of the backend");
  await expect(why(new Control())).rejects.toThrow("has not kept");
});

test("in random sessions, explanations agree with solving", () =>
  fc.assert(
    fc.asyncProperty(randomSession, async (session) => {
      await play(session, { explainable: true }, async (control) => {
        const { models } = await control.solve({ models: 2, optMode: "ignore", allAtoms: true });
        expect((await why(control)).status).toBe(models.length > 0 ? "satisfiable" : "unsatisfiable");
        const hasSource = session.every((step) => step.kind !== "backend" || !/rule|weight/.test(step.form));
        for (const { symbols, atoms } of hasSource ? models : []) {
          expect((await verify(control, symbols)).status).toBe("yes");
          for (const atom of atoms.slice(0, 3))
            expect((await whyAtom(control, atom, { atoms })).status).toBe("true");
        }
      });
    }),
    { seed: 18, numRuns: 80 },
  ));

test("in aspif too, an external with a useless rule can still be assigned", async () => {
  const first = "asp 1 0 0 incremental\n5 1 1\n1 0 1 1 0 1 1\n4 1 a 1 1\n0\n";
  expect(answers(await solve(first))).toEqual(["a"]);
  expect(answers(await solve(`${first}5 1 0\n0\n`, { models: 0 }))).toEqual(["", "a"]);
});

test("a rule that needs a fact to be false leaves an external as it is", async () => {
  const program = "asp 1 0 0\n1 0 1 1 0 0\n5 2 1\n1 0 1 2 0 1 -1\n4 1 e 1 2\n0\n";
  expect(answers(await solve(program, { models: 0 }))).toEqual(["e"]);
  const factLast = "asp 1 0 0\n5 2 1\n1 0 1 2 0 1 -1\n1 0 1 1 0 0\n4 1 e 1 2\n0\n";
  expect(answers(await solve(factLast, { models: 0 }))).toEqual([""]);
});

test("a disjunction that only repeats one atom counts as such a fact", async () => {
  const withHead = (head) => solve(`#external e. [free] ${head}. { e } :- not p.`, { models: 0 });
  expect(answers(await withHead("p; p"))).toEqual(["e p", "p"]);
  expect(answers(await withHead("p; q"))).toEqual(["e q", "p", "q"]);
});

test("a weight body leaves an external as it is only if it needs that very atom", async () => {
  const withBody = (body) => solve(`asp 1 0 0\n5 1 1\n1 0 1 1 1 ${body}\n4 1 e 1 1\n0\n`, { models: 0 });
  expect(answers(await withBody("2 2 2 1 -1 1"))).toEqual(["e"]);
  expect(answers(await withBody("1 2 2 1 1 1"))).toEqual([""]);
});

test.each(["text", "aspif", "smodels"])(
  "a bounded head ends an external in the written %s too",
  async (format) => {
    const { text } = await ground("1 { c; a } 1 :- c. #external c. [true]", { format });
    expect(answers(await solve(text, { models: 0 }))).toEqual([""]);
  },
);

test("explanations see that a bounded head has ended an external", async () => {
  const control = new Control({ explainable: true });
  await control.add("1 { c; a } 1 :- c. #external c. [true] :- c.");
  await control.ground();
  expect((await why(control)).status).toBe("satisfiable");
});
