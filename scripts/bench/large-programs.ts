import type { Program, SolveOptions } from "../../src/api/index.ts";

type LargeProgram = (n: number) => readonly [program: Program, options?: SolveOptions];

function list(count: number, item: (i: number) => string, separator: string = "\n"): string {
  return Array.from({ length: count }, (_, i) => item(i + 1)).join(separator);
}

const cover = (n: number): string => `{ a(1..${n}) }. :- not a(X), not a(X+1), X = 1..${n - 1}.`;

const PIGEONS = "1 { p(X,1..11) } 1 :- X = 1..12. :- p(X,H), p(Y,H), X < Y.";

function slow(): number {
  for (const end = performance.now() + 2; performance.now() < end; );
  return 1;
}

/** In each, one thing has about `n` parts, or fewer where those are kept as objects. */
export const LARGE_PROGRAMS: Record<string, LargeProgram> = {
  "facts as text": (n) => [list(n, (i) => `e(${i},n${i}).`)],
  "facts as data": (n) => [
    "q(X) :- p(X,_).",
    { facts: { p: Array.from({ length: n }, (_, i) => [i, `s${i}`]) } },
  ],
  "ground rules": (n) => [list(n / 2, (i) => `a${i} :- not b${i}. b${i} :- not a${i}, not a${i + 1}.`)],
  "rules with variables": (n) => [`p0(1). ${list(n / 10, (i) => `p${i}(X) :- p${i - 1}(X), not q${i}(X).`)}`],
  "written-out sum": (n) => [
    `{ a(1..${n / 10}) }. :- #sum { ${list(n / 10, (i) => `${(i % 7) + 1},${i} : a(${i})`, ";")} } < 100.`,
  ],
  "written-out choice": (n) => [`1 { ${list(n / 10, (i) => `a(${i})`, ";")} } 1.`],
  "a solver of the paper": (n) => [
    `d(1..${n / 50}). a(X) | b(X) :- d(X). a(X+1) :- b(X), d(X+1). b(X) :- a(X). a(1) :- b(${n / 50}).`,
    { solver: "clasp" },
  ],
  "endless grounding": (n) => [`p(1..${n}). p(X+${n}) :- p(X). { q(X) } :- p(X).`],
  choice: (n) => [`{ a(1..${n}) }.`, { models: 0, timeLimit: 3 }],
  "bounded choice": (n) => [`1 { a(1..${n}) } 1.`, { models: 50 }],
  disjunction: (n) => [`a(X) : X = 1..${n}.`],
  "conditional literal": (n) => [`{ a(1..${n}); c(1..${n}) }. b :- a(X) : c(X). :- not b.`],
  sum: (n) => [`{ a(1..${n}) }. b :- 5 < #sum { X \\ 9 - 4, X : a(X) } < 1000. :- not b.`],
  maximum: (n) => [`{ a(1..${n}) }. :- #max { X : a(X) } < 500.`],
  "recursive count": (n) => [
    `{ b(1..${n}) }. a(X) :- b(X). a(X) :- c, X = 1..${n}. c :- #count { X : a(X) } > 10. :- not c.`,
  ],
  "positive cycle": (n) => [`{ s(1..${n}) }. r(X) :- s(X). r(X \\ ${n} + 1) :- r(X). :- not r(1).`],
  "chain of values": (n) => [`{ a(1..${n}) }. a(X+1) :- a(X), X < ${n}. :- not a(1).`],
  "head cycle": (n) => [
    `d(1..${n / 2}). a(X) | b(X) :- d(X). a(X) :- w, d(X). b(X) :- w, d(X). w :- a(X), b(X). w :- a(1). w :- b(1). :- not w.`,
  ],
  objective: (n) => [`${cover(n)} #minimize { X \\ 7 + 1, X : a(X) }.`],
  "objective of chains": (n) => [
    `{ a(1..${n / 100}, 1..100) }. a(X,Y-1) :- a(X,Y), Y > 1. :- not a(X,50), not a(X+1,40), a(X+1,1). #minimize { 1,X,Y : a(X,Y) }. :- not a(X,1), X = 1..${n / 100}.`,
  ],
  "long cores": (n) => [
    `{ p(1..${n / 50}) }. :- #count { X : p(X) } < 2. #minimize { 1 + X \\ 3, X : p(X) }.`,
    { optStrategy: "usc" },
  ],
  "long reasons": (n) => [
    `{ p(1..${n / 25}) }. :- #sum { X \\ 17 + 1, X : p(X) } < ${n / 10}. #minimize { 1 + X \\ 13, X : p(X) }.`,
  ],
  consequences: (n) => [cover(n), { enumMode: "cautious" }],
  projection: (n) => [`{ a(1..${n}); b }. #project a/1.`, { project: "project", models: 20 }],
  edges: (n) => [
    `v(1..${Math.floor(Math.sqrt(n))}). { e(X,Y) } :- v(X), v(Y). #edge (X,Y) : e(X,Y). :- v(X), not 2 { e(X,Y) }.`,
  ],
  heuristic: (n) => [`${cover(n)} #heuristic a(X) : X = 1..${n}. [X,false]`, { heuristic: "domain" }],
  "many unfounded sets": (n) => [
    `{ s; t }. a(1..${n / 10}) :- s. b(1..${n / 10}) :- t. a(X) :- b(X). b(X) :- a(X).`,
    { models: 0 },
  ],
  "edges as facts": (n) => [
    `#edge (0,X) : X = 1..${n / 25 + 1}. #edge (X+1,X) : X = 1..${n / 25}. { t }. #edge (1,0) : t.`,
  ],
  "core behind long reasons": (n) => [
    `{ a(1..${n / 25}); b(1..${n / 25}) }. :- #count { X : a(X); X,b : b(X) } > ${n / 25}. c :- b(X). #maximize { 3,X : a(X); 2,c : c }.`,
  ],
  "saturated disjunction": (n) => [
    `{ x }. a(X) : X = 1..${n / 20}. a(1..${n / 20}) :- w. w :- a(X), X < ${n / 20}. w :- a(${n / 20}), x. :- not w.`,
  ],
  "deep terms": (n) => [`n(0,z). n(I+1,s(T)) :- n(I,T), I < ${n / 25}. m(T) :- n(_,T). #show m/1.`],
  "many parts": (n) => [
    list(n / 100, (i) => `#const c${i} = ${i}. #program p(t). a(X,t,c${i}) :- X = 1..2.`),
  ],
  "long chain in a clause": (n) => [
    `{ a(1..${n / 25}) }. :- a(X), not a(X+1), X < ${n / 25}. c :- a(X). :- not c. ${PIGEONS}`,
    { timeLimit: 4 },
  ],
  "sums for the paper": (n) => [
    `1 { in(I,1..20) } 1 :- I = 1..${n / 2500}. :- B = 1..20, #sum { I \\ 40 + 10, I : in(I,B) } > 320.`,
    { solver: "dlv", timeLimit: 3 },
  ],
  threads: (n) => [`${cover(n / 10)} ${PIGEONS}`, { threads: 2, timeLimit: 4 }],
  "slow function": (n) => [`p(@slow(X)) :- X = 1..${n / 500}.`, { functions: { slow } }],
  externals: (n) => [`#external e(1..${n}). [true] a(X) :- e(X).`],
  "long body with variables": (n) => [
    `d(1). { a(1..${n / 10},1) }. b(X) :- d(X), ${list(n / 10, (i) => `not a(${i},X)`, ",")}.`,
  ],
  "body of many predicates": (n) => [`d(1). b(X) :- d(X), ${list(n / 10, (i) => `not a${i}(X)`, ",")}.`],
  "long join": (n) => [`e(1,1). b :- ${list(n / 200, (i) => `e(X${i},X${i + 1})`, ",")}.`],
  comparisons: (n) => [`d(0). b(X) :- d(X), ${list(n / 10, (i) => `X != ${i}`, ",")}.`],
  assignments: (n) => [`d(0). b(X0) :- d(X0), ${list(n / 20, (i) => `X${i} = X${i - 1} + 1`, ",")}.`],
  "aggregates in one rule": (n) => [
    `d(1). { a(1..2) }. b(X) :- d(X), ${list(n / 50, (i) => `#count { Y : a(Y) } < X + ${i}`, ",")}.`,
  ],
  constants: (n) => [`#const c0 = 0. ${list(n / 5, (i) => `#const c${i} = c${i - 1} + 1.`)} p(c${n / 5}).`],
  "product of pools": (n) => [`p((${list(n / 1000, String, ";")}),(${list(500, String, ";")})).`],
  "bound on many priorities": (n) => [
    `{ a(1..${n / 100},1..5) }. #minimize { Y@X,X,Y : a(X,Y) }.`,
    { optBound: new Array(n / 100).fill(7) },
  ],
  comments: (n) => [`%* ${"x".repeat(50 * n)} *% ${"% a comment\n".repeat(4 * n)} a.`],
  "text as bytes": (n) => [{ file: "bytes.lp", content: new TextEncoder().encode("% é, ü\n".repeat(4 * n)) }],
  "many predicates": (n) => [list(n, (i) => `p${i}.`)],
  "function of many values": (n) => [
    "p(@many()).",
    { functions: { many: () => Array.from({ length: n }, (_, i) => i) } },
  ],
  "wide term": (n) => [`d(1). p(f(X,${list(n / 2, String, ",")})) :- d(X).`],
  "long arithmetic": (n) => [`d(1). p(${list(n / 5, () => "X", "+")}) :- d(X).`],
  "mistake in a long rule": (n) => [`e(${list(n / 5, (i) => `${i},${i + 1}`, ";\n")}\n:- a.`],
  "long string": (n) => [`p("${'line \\"one\\"\\n'.repeat(n)}").`],
  blanks: (n) => [`a. ${" ".repeat(50 * n)} b.`],
};
