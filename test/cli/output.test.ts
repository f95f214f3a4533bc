import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, folderWith, HARD_OPTIMUM, tandem } from "../helpers/command.ts";

const TIE = "{a;b}. :- not a, not b. #minimize { 1@2,a : a; 1@2,b : b; 0@1 : a }.";
const json = (line, input) => JSON.parse(tandem(["--outf=2", ...line], input).stdout);
const values = (call) => call.Witnesses.map(({ Value }) => Value.join(" ")).sort();

test("text has clingo's form, with sorted atoms", () => {
  const { text, status, stderr } = tandem(["0"], 'p(10;9;"x"). z. -a. a(1) :- z.');
  expect(text.replace(/version .*/, "version")).toBe(`tandem version
Reading from stdin
Solving...
Answer: 1 (Time: 0s)
z -a a(1) p(9) p(10) p("x")
SATISFIABLE

Models       : 1
Calls        : 1
Time         : 0s (Solving: 0s 1st Model: 0s Unsat: 0s)
CPU Time     : 0s
`);
  expect([status, stderr]).toEqual([30, ""]);
});

test("many answers are each sorted, and differ", () => {
  const lines = tandem(["0", "-V0"], "{ p(8-X) : X = 1..7 }. #show p(3) : p(3). #show p/1.")
    .stdout.split("\n")
    .slice(0, -2);
  expect(new Set(lines).size).toBe(128);
  for (const line of lines) expect(line).toBe([...new Set(line.split(" "))].sort().join(" "));
});

test.each([
  [[], "{a}.", 10],
  [[], "a. :- a.", 20],
  [["0"], "{a}.", 30],
  [["--exit-zero"], "a. :- a.", 0],
  [["--exit-zero"], "a", 65],
  [["--nonsense"], "a.", 65],
  [["missing.lp"], "", 65],
])("%j on %s exits with %i", (line, input, status) => {
  expect(tandem(line, input).status).toBe(status);
});

test("--quiet=1 with optN prints just the optimal models", () => {
  const report = json(["--opt-mode=optN", "--quiet=1"], TIE);
  expect(values(report.Call[0])).toEqual(["a", "b"]);
  expect(report).toMatchObject({
    Result: "OPTIMUM FOUND",
    Input: ["stdin"],
    Models: { Optimum: "yes", Optimal: 2, Costs: [1, 0], More: "no" },
  });
});

test("--quiet picks models and costs apart", () => {
  expect(tandem(["-V0", "--quiet=2,1"], TIE).stdout).toBe("Optimization: 1 0\nOPTIMUM FOUND\n");
  expect(tandem(["-V0", "--quiet=1,2"], TIE).stdout).toMatch(/^[ab]\nOPTIMUM FOUND\n$/);
  expect(tandem(["-q", "0"], "{a;b}.").stdout).toContain("Solving...\nSATISFIABLE\n\nModels       : 4\n");
});

test("the competition format", () => {
  expect(tandem(["--outf=1", "-V0"], `c. ${TIE}`).stdout).toMatch(
    /^ANSWER\n[ab]\. c\.\nCOST 1 0\nOPTIMUM\n$/,
  );
  expect(tandem(["--outf=1"], ":-.").stdout).toContain(
    "% Solving...\nINCONSISTENT\n% \n% Models         : 0\n",
  );
});

test("consequences, and a query", () => {
  expect(tandem(["-e", "brave"], "a|b. c.").stdout).toMatch(
    /a b c\nConsequences: \[3;3\]\nSATISFIABLE\n\n.*\n {2}Brave {6}: yes\nConsequences : 3\n/,
  );
  expect(values(json([], "a|b. p(1) :- a. p(1) :- b. p(2) :- a. p(X)?").Call[0])).toEqual(["p(1)"]);
});

test("consequences that only the end of the search proves are counted", () => {
  const program = "{ a; b }. c :- a. c :- not a.";
  expect(tandem(["-e", "cautious"], program).stdout).toContain("Consequences : 1\n");
  expect(tandem(["-e", "cautious", "-q1"], program).stdout).toContain("c\nConsequences: [1;1]\n");
  expect(tandem(["-e", "brave", "-q1"], "{ a; c }. :- c, a. :- c, not a.").stdout).toContain(
    "a\nConsequences: [1;1]\n",
  );
});

test("DIMACS is answered as clasp does", () => {
  const formula = "p cnf 2 2\n1 0\n-2 0\n";
  expect(tandem([], formula).text).toMatch(
    /^c tandem.*\nc Reading from stdin\nc Solving...\nc Answer: 1 .*\nv 1 -2 0\ns SATISFIABLE\nc \n/,
  );
  expect(json([], formula).Call[0].Witnesses[0].Value).toEqual([1, -2]);
});

test("--out-ifs and --out-atomf", () => {
  expect(tandem(["-V0", "--out-ifs=\\n", "--out-atomf=%0."], "a. b.").stdout).toBe("a.\nb.\nSATISFIABLE\n");
});

test("JSON holds any string, and stays valid after an error", () => {
  expect(values(json([], 'p("\\"\x1b\\\\").').Call[0])).toEqual(['p("\\"\x1b\\\\")']);
  expect(json([], "l(0,a). l(N+1,f(X,X)) :- l(N,X), N < 60. #show. #show X : l(60,X).").Calls).toBe(1);
  expect(json([], "p(X).")).toMatchObject({ Result: "UNKNOWN", Models: { Number: 0, More: "yes" } });
});

test("--stats gives the phases and the layers", () => {
  const program = "a | b. a :- b. b :- a.";
  expect(tandem(["--stats"], program).text).toMatch(/Grounding {4}: 0s\n(.*\n)* {2}Test {7}: 0s \(Choices/);
  expect(Object.keys(json(["--stats"], program).Stats.Phases)).toEqual([
    "Reading",
    "Grounding",
    "Preparing",
    "Solving",
  ]);
});

test.each(["--text", "--mode=gringo", "--output=smodels"])("what %s writes reads back", (option) => {
  const ground = tandem(
    [option, "-c", "n=2"],
    "#const n=9. v(1..n). a(X) | b(X) :- v(X). :- a(1). #show a/1.",
  );
  expect(ground.status).toBe(0);
  expect(values(json(["0"], ground.stdout).Call[0])).toEqual(["", "a(2)"]);
});

test("incmode solves step by step, and so does its aspif", () => {
  const program =
    "#include <incmode>. #show a/1. #program step(t). {a(t)}. #program check(t). :- query(t), not a(2).";
  for (const input of [program, tandem(["--mode=gringo", "-c", "imax=3"], program).stdout]) {
    const report = json(["0"], input);
    expect(report.Call.map((call) => call.Witnesses && values(call))).toEqual([
      undefined,
      undefined,
      ["a(1) a(2)", "a(2)"],
    ]);
  }
  expect(tandem(["--text"], program).stderr).toContain("imax");
});

test.each([
  [["--show-preds=a/0,-b/1"], "a. -b(1). c. d. #show d/0.", "a d -b(1)"],
  [["--out-hide-aux"], '_a. b(_c). #show "_d".', '"_d" b(_c)'],
  [["--rewrite-minimize"], "a. b. :~ a. [1@2,x] #show a/0.", "a _criteria(2,1,(x,))"],
  [["--rewrite-minimize"], "a. :~ a. [1] b :- _criteria(0,1,()).", "a b _criteria(0,1,())"],
])("%j changes what is shown of %s", (line, input, answer) => {
  expect(tandem(["-V0", ...line], input)).toMatchObject({ stdout: `${answer}\nSATISFIABLE\n`, stderr: "" });
});

test.each([
  ["none", "1 1 1 1 0 0|1 0 1 2 0 1 1|4 1 f 0"],
  ["body", "1 0 1 1 0 0|1 1 1 2 0 0|1 0 1 3 0 2 2 1|4 1 f 0"],
  ["symtab", "1 1 1 1 0 0|1 0 1 2 0 1 1|1 0 1 3 0 0|4 1 f 1 3"],
  ["all", "1 0 1 1 0 0|1 1 1 2 0 0|1 0 1 3 0 2 2 1|4 1 f 1 1"],
])("--preserve-facts=%s", (where, statements) => {
  const { stdout } = tandem(["--mode=gringo", `--preserve-facts=${where}`], "f. {a}. b :- a, f. #show f/0.");
  expect(stdout.split("\n").slice(1, -2).join("|")).toBe(statements);
});

test("--keep-facts adds no #show to the text of a program that shows all", () => {
  const program = "a.\nb:-a.\n{c}:-b.\n";
  expect(tandem(["--text", "--keep-facts"], program).stdout).toBe(program);
});

test("--quiet=1 prints all that --best asks for, and not only the dearest", () => {
  const { stdout } = tandem(["-V0", "-q1", "--best=2"], "1 { p(1..3) } 1. :~ p(X). [X]");
  expect(stdout).toBe("p(1)\nOptimization: 1\np(2)\nOptimization: 2\nOPTIMUM FOUND\n");
});

test("--output-debug prints the ground program beside the answers", () => {
  expect(tandem(["-V0", "--output-debug=text"], "{a}. :- not a.")).toMatchObject({
    stdout: "a\nSATISFIABLE\n",
    stderr: "% {a}.\n% :-not a.\n",
  });
});

test("an optimisation that is cut short says where the optimum lies", () => {
  const line = ["-q", "--solve-limit=300"];
  const { Bounds, Models } = json(line, HARD_OPTIMUM);
  expect(Bounds.Upper).toEqual(Models.Costs);
  expect(Bounds.Lower[0]).toBeLessThanOrEqual(1);
  expect(tandem(line, HARD_OPTIMUM).stdout).toContain(`\nBounds       : [${Bounds.Lower};${Bounds.Upper}]\n`);
  expect(json([], TIE).Bounds).toBeUndefined();
});

test("core-guided search reports its lower bounds", () => {
  const program = `${HARD_OPTIMUM} {x;y}. :- x, y. :~ not x. [1,x] :~ not y. [1,y]`;
  const line = ["--opt-strategy=usc", "--solve-limit=3000"];
  expect(json(line, program).Call[0].Witnesses).toContainEqual({ Time: expect.any(Number), Lower: [1] });
  expect(tandem(line, program).stdout).toContain("\nProgression : [1;");
});

test("costs without their model have its number", () => {
  expect(tandem(["--quiet=2,0"], "a. :~ a. [1]").text).toContain("Answer: 1 (Time: 0s)\nOptimization: 1\n");
});

test("the JSON of --opt-mode=enum has no optimum, and that of threads their number", () => {
  const { Models, Threads } = json(["0", "--opt-mode=enum", "-t2"], TIE);
  expect([Models, Threads]).toEqual([{ Number: 3, More: "no" }, 2]);
  expect(tandem(["-t2"], "a.").stdout).toMatch(/\nThreads {6}: 2\n$/);
});

const TWO_STEPS = "#include <incmode>. #program check(t). :- query(t), t < 1.";

test("the third level of --quiet summarises calls", () => {
  const results = (level) => json([`-q0,0,${level}`], TWO_STEPS).Call.map(({ Result }) => Result);
  expect([0, 1, 2].map(results)).toEqual([
    ["UNSATISFIABLE", "SATISFIABLE"],
    [undefined, "SATISFIABLE"],
    [undefined, undefined],
  ]);
  expect(
    tandem(["-q0,0,0"], TWO_STEPS).stdout.match(/^(\w*SATISFIABLE|Models.*|Calls.*)|Accumulation/gm),
  ).toEqual([
    ...["UNSATISFIABLE", "Models       : 0", "SATISFIABLE", "Models       : 1+"],
    ...["Accumulation", "SATISFIABLE", "Models       : 1+", "Calls        : 2"],
  ]);
});

test("incmode exits with 10 if it stops at its first answer", () => {
  expect([[], ["0"]].map((line) => tandem(line, TWO_STEPS).status)).toEqual([10, 30]);
});

test("the consequences of a formula are only its true variables", () => {
  const last = (mode) => json(["-e", mode], "p cnf 4 3\n1 0\n2 3 0\n-4 0\n").Call[0].Witnesses.at(-1).Value;
  expect(["cautious", "brave"].map(last)).toEqual([[1], [1, 2, 3]]);
});

test("an include may be any absolute path, and standard input no folder", () => {
  const folder = folderWith({ "a/b.lp": "b.", "c.lp": "c." });
  expect(tandem(["-V0"], `#include "${folder}/a/../c.lp". #include "${folder}//a/b.lp".`).stdout).toBe(
    "b c\nSATISFIABLE\n",
  );
  const stdin = openSync(folder, "r");
  const { status, stderr } = spawnSync(process.execPath, [CLI], { stdio: [stdin], encoding: "utf8" });
  closeSync(stdin);
  expect([status, stderr]).toEqual([65, expect.stringContaining("it is a folder")]);
});
