import { describe, expect, test } from "vitest";
import { profile, repair, verify, why, whyAtom } from "../../src/api/explain/index.ts";
import { fun, solve, TandemError } from "../../src/api/index.ts";
import { ConflictSearch } from "../../src/explain/conflict.ts";
import { GroundedProgram } from "../../src/explain/grounded-program.ts";
import { Grounder } from "../../src/grounder/grounder.ts";
import { GroundProgram } from "../../src/program/ground-program.ts";
import { Solver } from "../../src/solver/solver.ts";
import { finish } from "../../src/support/task.ts";
import { ENDLESS, PIGEONS } from "../helpers/command.ts";

const values = (bindings) =>
  Object.entries(bindings)
    .map((pair) => pair.join("="))
    .join(",");
const blamed = (rules) =>
  rules.map(({ kind, source, instances }) => [
    kind,
    source?.text,
    ...instances.map(({ bindings }) => values(bindings)),
  ]);
const atoms = (items) => items.map(({ atom }) => atom);
const COLOURING = "1 { paint(N,C) : colour(C) } 1 :- node(N). :- edge(X,Y), paint(X,C), paint(Y,C).";

function groundedOf(text, makeSolver = (ground, singleShot) => new Solver(ground, { singleShot })) {
  const program = new GroundProgram();
  const grounder = new Grounder(program, { origins: true, keepSource: true });
  finish(grounder.add({ file: "p.lp", text }));
  finish(grounder.ground());
  return new GroundedProgram(program, grounder, makeSolver);
}

describe("why", () => {
  test("finds a clique among many other constraints", async () => {
    const graph =
      "node(1..60). colour(1..3). edge(X,X+1) :- X = 1..59. edge(X,Y) :- X = (10;20;30;40), Y = (20;30;40), X < Y.";
    const { conflict } = await why(graph + COLOURING);
    expect(conflict.rules.map(({ kind, instances }) => [kind, instances.length])).toEqual([
      ["bound", 4],
      ["constraint", 18],
    ]);
    expect(atoms(conflict.facts)).toEqual(expect.arrayContaining(["node(10)", "edge(10,40)", "colour(3)"]));
    expect(conflict.facts).toHaveLength(4 + 3 + 6);
  });

  test("prefers few rules, and then few instances", async () => {
    const chain =
      "{ a; b; c }. :- not a. :- a, not b. :- b, not c. :- c. { p(1..3) }. :- not p(X), X = 1..3. :- p(1), p(2), p(3).";
    expect((await why(chain)).conflict.rules.map(({ source }) => source.text)).toEqual([
      ":- not p(X), X = 1..3.",
      ":- p(1), p(2), p(3).",
    ]);
    const cycles = "node(1..10). colour(1..2). edge(X,X+1) :- X = (1..6;8;9). edge(1,7). edge(8,10).";
    expect(blamed((await why(cycles + COLOURING)).conflict.rules)[0].slice(2)).toEqual([
      "N=8",
      "N=9",
      "N=10",
    ]);
  });

  test("traces a contradiction that the grounder finds to the input facts", async () => {
    const { conflict } = await why(
      "path(X,Y) :- edge(X,Y). path(X,Z) :- path(X,Y), edge(Y,Z). :- path(1,1).",
      {
        facts: {
          edge: [
            [1, 2],
            [2, 1],
            [2, 3],
          ],
        },
      },
    );
    expect(blamed(conflict.rules)).toEqual([["constraint", ":- path(1,1).", ""]]);
    expect(conflict.facts).toEqual([{ atom: "edge(1,2)" }, { atom: "edge(2,1)" }]);
  });

  test("names the facts behind a defined atom", async () => {
    const { conflict } = await why(
      "e(1). e(2). f(7). { c(1..2) }. bad(X) :- e(X), not c(X). :- bad(2). :- c(2).",
    );
    expect(atoms(conflict.facts)).toEqual(["e(2)"]);
  });

  test.each([
    ["{ p(1) }. -p(1). :- not p(1).", ["constraint", "clash"]],
    ["{ a }. #edge (1,2). #edge (2,1) : a. :- not a.", ["acyclicity", "constraint"]],
    ["2 { a }.", ["bound"]],
    ["#external e. [true] :- e.", ["constraint"]],
  ])("counts what acts as a constraint: %s", async (program, kinds) => {
    expect((await why(program)).conflict.rules.map(({ kind }) => kind)).toEqual(kinds);
  });

  test("names the odd loop alone", async () => {
    const { conflict } = await why(
      "x :- not y. y :- not x. z :- x. z :- y. a :- z, #count { 1 : b } = 0. b :- a. :- x.",
    );
    expect(conflict.cause).toBe("odd-loop");
    expect(conflict.rules.map(({ source }) => source.text)).toEqual([
      "a :- z, #count { 1 : b } = 0.",
      "b :- a.",
    ]);
  });

  test.each(["t | f.", "v(t;f). t : v(t) | f : v(f)."])(
    "refutes a saturated candidate: %s",
    async (guess) => {
      const { saturation } = (await why(`${guess} t :- w. f :- w. w :- t. :- not w.`)).conflict;
      expect(saturation).toMatchObject({
        candidate: ["f", "t", "w"],
        smallerModel: ["f"],
        counterexample: ["f"],
      });
      expect(saturation.unsaturated.rules[0].blockers[0].literal).toBe("t");
    },
  );

  test("shows a candidate that withstands a counterexample, and follows what it lacks", async () => {
    const { conflict } = await why(`{ hire(1..9) } = 1.  can(4,a). can(6,b).  job(a) | job(b).
      ready(J) :- hire(N), can(N,J).  w :- job(J), ready(J).  job(a;b) :- w.  :- not w.`);
    const { candidate, counterexample, lacking } = conflict.saturation;
    const [hired, job] = candidate.includes("hire(4)") ? [4, "b"] : [6, "a"];
    expect(candidate).toContain(`hire(${hired})`);
    expect(counterexample).toEqual([`job(${job})`]);
    expect(atoms(lacking)).toEqual([`ready(${job})`, `hire(${10 - hired})`]);
  });

  test("follows an atom that nothing derives to the rule where that starts", async () => {
    const { conflict } = await why(
      "n(1..2). { a(X) } :- n(X), X > 1. b(X) :- a(X). c(X) :- b(X). :- n(X), not c(X).",
    );
    expect(atoms(conflict.underivable)).toEqual(["c(1)", "b(1)", "a(1)"]);
  });

  test("says why an expected atom cannot be derived", async () => {
    const { conflict } = await why("p(1). { q(X) } :- p(X).", { expect: "q(1) q(2)" });
    expect(conflict.expected).toEqual(["q(2)"]);
    expect(conflict.underivable[0].rules[0].blockers).toMatchObject([
      { literal: "p(2)", bindings: { X: "2" } },
    ]);
  });

  test("when the time is up, claims no more than it knows", async () => {
    expect(await why(PIGEONS, { timeLimit: 0.1 })).toMatchObject({ status: "unknown", timedOut: true });
  });

  test("a search that is dropped at any pause gives a contradictory set, minimal only if it says so", () => {
    const grounded = groundedOf(`node(1..9). colour(1..2). edge(X,X+1) :- X = 1..8. edge(7,9). ${COLOURING}`);
    const search = new ConflictSearch(grounded, []);
    const stages = new Set();
    for (const _ of search.run()) {
      const { conflict } = finish(search.soFar());
      const size = conflict?.rules.flatMap(({ instances }) => instances).length;
      stages.add(conflict?.minimal);
      if (conflict?.minimal) expect(size).toBe(9);
      else if (conflict) expect(size).toBeGreaterThanOrEqual(9);
    }
    expect([...stages].slice(0, 2)).toEqual([undefined, false]);
  });

  test("a question that is hard with switches goes to a solver without, with the same answer", () => {
    const text = `node(1..5). colour(1..3). edge(X,Y) :- X = 1..4, Y = X+1..4. ${COLOURING} :- paint(5,1).`;
    let alone = 0;
    const grounded = groundedOf(text, (ground, singleShot) => {
      alone += Number(singleShot);
      return new Solver(ground, { singleShot });
    });
    grounded.conflictsWithSelectors = 1;
    const { conflict } = finish(new ConflictSearch(grounded, []).run());
    expect(alone).toBeGreaterThan(0);
    expect(conflict.rules.map(({ instances }) => instances.length)).toEqual([4, 18]);
  });

  test("explains a ground input", async () => {
    const { conflict } = await why("asp 1 0 0\n1 1 1 1 0 0\n1 0 0 0 1 1\n1 0 0 0 1 -1\n4 1 a 1 1\n0\n");
    expect(conflict.rules.flatMap(({ instances }) => instances[0].literals).sort()).toEqual(["a", "not a"]);
  });
});

test("repair counts every instance, also those that facts decide", async () => {
  const { givenUp, model } = await repair(
    "p(1..3). a | b. :- p(X), a. :- b, p(1). :- b, p(2). #show a/0. #show b/0.",
  );
  expect([givenUp.length, model]).toEqual([2, ["b"]]);
});

describe("whyAtom", () => {
  test("blames the derived atom, not a fact that was never there", async () => {
    const { blocked } = await whyAtom(
      "can(1,a). can(2..3,b). { fit(1..3) }. :- not fit(1). :- fit(2;3). ok(S) :- fit(N), can(N,S).",
      "ok(b)",
    );
    expect(blocked[0].blockers.map(({ literal }) => literal)).toEqual(["fit(2)", "fit(3)"]);
  });

  test("takes the answer set that solve finds first", async () => {
    const program = `node(1..8). colour(1..3). edge(X,X+1) :- X = 1..7. ${COLOURING} used(C) :- paint(_,C), node(N). #show paint/2.`;
    const [{ symbols }] = (await solve(program)).models;
    expect((await whyAtom(program, "used(1)")).model).toEqual(symbols.map(String));
    expect((await verify(program, symbols)).status).toBe("yes");
  });

  test("follows a long chain, and the user's functions", async () => {
    const { derivation } = await whyAtom("p(0). p(X+1) :- p(X), X < 5000, @same(X) = X.", fun("p", 5000), {
      functions: { same: (x) => x },
    });
    expect(derivation.steps).toHaveLength(5001);
  });

  test("names the atoms and rules of a head cycle", async () => {
    const { derivation } = await whyAtom("e. a | b :- e. a :- b. b :- a. c :- a.", "c");
    expect(derivation.steps.map(({ atom, kind }) => `${atom} ${kind}`)).toEqual([
      "c rule",
      "a cycle",
      "e fact",
    ]);
    expect(derivation.cycles).toMatchObject([{ atoms: ["a", "b"], rules: { length: 3 } }]);
  });

  test("places a blocking literal, and gives an aggregate's value", async () => {
    const { blocked } = await whyAtom("p(1..2).\nq(N) :- p(N), #count { X : p(X) } > 2.", "q(1)");
    expect(blocked[0].blockers).toMatchObject([
      { detail: "its value is 2", range: { start: { line: 2, column: 15 } } },
    ]);
  });

  test("falls back on a repair", async () => {
    expect(await whyAtom("a :- b. :- not a.", "a")).toMatchObject({
      status: "false",
      givenUp: { length: 1 },
    });
    expect((await whyAtom("a :- not a.", "a")).status).toBe("unsatisfiable");
  });

  test("reads strings with spaces, and a model without its facts", async () => {
    expect((await whyAtom('f. { p("a b, (") }.', 'p("a b, (")', { model: 'p("a b, (").' })).status).toBe(
      "true",
    );
  });
});

test.each([
  ["{ a }. :- a.", "", [":- a."]],
  ["{ a; b }. :- a, b.", "b", [":- a, b."]],
  ["{ a; b }. :- a, b.", "", undefined],
  ["{ a; b }. :- a, not b.", "", [":- a, not b."]],
  ["1 { a; b } 1.", "b", ["1 { a; b } 1."]],
  ["{ a }. c :- a. :- c.", "", [":- c."]],
  ["{ a; b }. b :- a. :- b.", "", [":- b."]],
  ["{ a }. { b } :- not a. :- a.", "b", [":- a."]],
  ["{ a }. 1 { x; y } 1 :- a. :- x.", "", undefined],
  ["a | b. :- a.", "b", [":- a."]],
  ["a | b. :- a, b.", "b", undefined],
  ["{ a }. -a.", "-a", ["clash"]],
  ["{ a }. :- a. :- #true.", undefined, [":- a."]],
  ["{ b }. a :- b. :- a.", "", undefined],
])("whyAtom names what forbids choosing a in %s, given %j", async (program, model, expected) => {
  const { status, forbiddenBy } = await whyAtom(program, "a", { model });
  expect([status, forbiddenBy?.map(({ kind, source }) => source?.text ?? kind)]).toEqual(["false", expected]);
});

describe("verify follows what is counted too seldom", () => {
  const RULES = "d(1..3). { q(1..3) }. p(X) :- q(X), d(X). #show q/1.";
  test.each([
    [":- { p(X) } != 1.", "", "p(_)"],
    [":- { p(X) } != 2.", "q(1)", "p(2)"],
    [":- { p(X) } != 1.", "q(1) q(2)", undefined],
    [":- not 2 { p(X) : d(X) }.", "q(1)", "p(2)"],
    [":- #sum { X : p(X) } < 3.", "q(1)", "p(2)"],
    [":- #min { X : p(X) } > 1.", "q(2)", "p(1)"],
    [":- #min { X : p(X) } < 2.", "q(1)", undefined],
    [":- N = #count { X : p(X) }, 2 > N.", "q(1)", "p(2)"],
    [":- N = #count { X : p(X) }, N > 1.", "q(1) q(2)", undefined],
    [":- not p(_).", "", "p(_)"],
    ["1 { r(X) : p(X) }.", "", "p(_)"],
    ["ok :- 2 { p(X) }. :- not ok.", "q(1)", "p(2)"],
    ["ok :- p(X). :- not ok.", "", "p(_)"],
  ])("%s, given %j", async (constraint, model, expected) => {
    const { status, lacking } = await verify(`${RULES} ${constraint}`, model);
    const first = lacking.find(({ atom }) => atom.startsWith("p("));
    expect([status, first?.atom, first?.rules[0].source.text]).toEqual([
      "no",
      expected,
      expected && "p(X) :- q(X), d(X).",
    ]);
  });

  test("to a rule without variables, whose head the grounder found underivable", async () => {
    const { lacking } = await verify("p(1,a) :- typo. p(2,b) :- typo. :- { p(1,X) } = 0.", "");
    expect(lacking).toMatchObject([{ atom: "p(1,_)", rules: [{ source: { text: "p(1,a) :- typo." } }] }]);
  });

  test("verify does not blame an atom as false that is given, though no rule can derive it", async () => {
    const { lacking } = await verify("a :- a. { b }. c :- a, b. :- not c.", "a");
    expect(lacking.map(({ atom }) => atom)).toEqual(["c"]);
    expect(lacking[0].rules[0].blockers).toMatchObject([{ kind: "false", literal: "b" }]);
  });
});

test.each([
  () => whyAtom("a.", "p(X)"),
  () => whyAtom("a.", "a b"),
  () => whyAtom("a.", "1"),
  () => whyAtom("a.", "a", { model: "b" }),
  () => why("a.", { expect: "a not" }),
  () => why("a.", { expected: "a" }),
  () => why("a :- "),
  () => why("#include <incmode>."),
  () => verify("a."),
])("bad input is refused: %s", async (call) => {
  await expect(call()).rejects.toBeInstanceOf(TandemError);
});

test("an abort rejects", async () => {
  await expect(why(PIGEONS, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

describe("profile", () => {
  test("puts the costliest rule first", async () => {
    const { status, rules } = await profile("d(1..20). { p(X) } :- d(X). q(X,Y) :- p(X), p(Y).");
    expect(status).toBe("complete");
    expect(rules[0]).toMatchObject({
      groundRules: 400,
      instances: 400,
      predicates: [{ signature: "p/1", atoms: 20 }],
    });
  });

  test("counts the instances of a weak constraint", async () => {
    const { rules } = await profile("{ p(1..20) }.\n:~ p(X), p(Y). [1,X,Y]");
    expect(rules).toContainEqual(expect.objectContaining({ groundRules: 0, instances: 400 }));
  });

  test("reports a grounding that never ends", async () => {
    const result = await profile(ENDLESS, { memoryLimit: 2 });
    expect(result).toMatchObject({ status: "memory", stoppedAt: { start: { column: 7 } } });
    expect(result.rules[0].instances).toBeGreaterThan(1000);
    expect(await profile(ENDLESS, { timeLimit: 0.05 })).toMatchObject({ status: "stopped", timedOut: true });
  });
});

test("whyAtom does not call a disjunction with conditions a constraint", async () => {
  const program = `d(1..2). t(1,1). t(2,f(1)). { a; q(1) }.
    q(2) : not a | c : t(1,L), p(L) | c :- not not #min{ 0,2 : not q(2); -L,L : d(L) } != 2.
    { q(1) : p(L), q(M) } :- X0 = #min{ L : q(L); L,y : L = 1, "s" < L }; p(1..2) : d(L), not 2 <= 2 < 2.`;
  const { status, forbiddenBy } = await whyAtom(program, "a", { model: "d(1) d(2) q(2) t(1,1) t(2,f(1))" });
  expect([status, forbiddenBy]).toEqual(["false", undefined]);
});
