import fc from "fast-check";
import { expect, test } from "vitest";
import { expectAsReference, grounderOptions, productAnswers } from "../reference/product.ts";
import { loops } from "./properties.ts";
import { ground } from "./support.ts";

test("aggregates and conditions on positive loops keep their meaning", () => {
  fc.assert(fc.property(loops, grounderOptions, expectAsReference), { seed: 1, numRuns: 1000 });
});

const translation = (text) => ground(`{ a; b; c }. ${text}`, { nameAtoms: true }).rules().slice(1).sort();

test.each([
  ["p :- 2 { a; b; c }. q :- 2 { a; b; c }.", ["_:-2{a,b,c}", "p:-_", "q:-_"]],
  [":- not { a; b; c } 1.", [":-_", "_:-2{a,b,c}"]],
  ["p :- #sum { 3 : a } > 1.", ["p:-a"]],
  ["p :- #count { 1 : a; 2 : b } < 3.", []],
  ["p :- a : b.", ["_:-a", "_:-not b", "p:-_"]],
  ["d(1..2). p(X) : d(X) :- a.", ["p(1)|p(2):-a"]],
])("%s needs few rules", (text, expected) => {
  expect(translation(text)).toEqual(expected);
});

test.each([
  ["#true : e(1;2)", 2],
  ["0 != (1;2) : e(1;2)", 4],
  ["0 != (L..2) : L = (1;2)", 3],
  ["0 != 1 : e(L)", 1],
  ["0 != 1 : not 3 < 2 < 1", 1],
  ["e(1) : e(1;2)", 1],
])("the set { %s } counts %d, as in clingo", (element, count) => {
  expect(ground(`e(1..2). c(X) :- X = { ${element} }. #show c/1.`).facts()).toEqual([`c(${count})`]);
});

test("only a loop through an aggregate that is not convex needs a disjunction", () => {
  const hasDisjunction = (guards) =>
    translation(`p :- a. q :- b. p :- #count { 1 : p; 2 : q; 3 : c } ${guards}. q :- p.`).some((rule) =>
      rule.includes("|"),
    );
  expect([">= 2", "= 2", "< 2", "!= 2"].map(hasDisjunction)).toEqual([false, false, false, true]);
});

test("a recursive sum of weights that are never negative is evaluated to facts", () => {
  const text = `owns(a,b,60). owns(a,c,30). owns(b,c,30). owns(c,d,40). company(a;b;c;d). #show controls/2.
    controls(X,Y) :- company(X), company(Y), #sum { S : owns(X,Y,S); S,Z : controls(X,Z), owns(Z,Y,S) } > 50.`;
  expect(ground(text).facts()).toEqual(["controls(a,b)", "controls(a,c)"]);
  expect(ground(text).rules()).toEqual([]);
  expect(productAnswers(`${text} owns(b,c,-20).`)).toEqual(["controls(a,b)"]);
});

test("instances that are taken in several batches each get their own tuples", () => {
  const text = `{ on(1..3) }. :- not on(1). :- on(2). :- not on(3). w(G,X,G*X) :- G = 1..500, X = 1..3.
    ok(G) :- G = 1..500, #sum { W : w(G,X,W), on(X) } = 4*G. n(N) :- N = #count { G : ok(G) }, N > 498. #show n/1.`;
  expect(productAnswers(text)).toEqual(["n(500)"]);
});

test("many aggregates in one body share one join of the rest", () => {
  const tests = Array.from(
    { length: 12 },
    (_, i) => `N${i} = #count { Y : q(Y), Y < X+${i} }, { q(1..3) } < X+${i}`,
  );
  expect(productAnswers(`{ q(1) }. q(2). d(2..3). p(X,N0,N11) :- d(X), ${tests}. #show p/3.`)).toEqual([
    "p(2,0,1) p(3,1,1)",
    "p(3,2,2)",
  ]);
});

test("a minimum or maximum with many values takes the right one in each answer", () => {
  const weights = fc.array(fc.integer({ min: -4, max: 9 }), { minLength: 6, maxLength: 8 });
  const uses = fc.constantFrom("X = AGG", "X = -4..9, AGG != X", "X = -4..9, not X < AGG <= X+2");
  const program = fc
    .tuple(weights, fc.constantFrom("#min", "#max"), uses, fc.boolean())
    .map(([values, name, use, hasFact]) => {
      const elements = values.map((value, i) => `${value} : ${i % 3 === 2 ? "not " : ""}p(${i})`);
      const aggregate = `${name} { ${elements.join("; ")} }`;
      return { values, name, use, hasFact, text: `m(X) :- ${use.replace("AGG", aggregate)}.` };
    });
  fc.assert(
    fc.property(program, fc.nat(255), ({ values, name, use, hasFact, text }, chosen) => {
      const holds = (i) => Boolean(chosen & (1 << i)) || (hasFact && i === 0);
      const choices = values.map((_, i) => `{ p(${i}) }. :- ${holds(i) ? "not " : ""}p(${i}).`);
      const present = values.filter((_, i) => holds(i) !== (i % 3 === 2));
      const value = name === "#min" ? Math.min(...present) : Math.max(...present);
      const range = Array.from({ length: 14 }, (_, i) => i - 4);
      const expected = use.startsWith("X = AGG")
        ? [Number.isFinite(value) ? value : value > 0 ? "#sup" : "#inf"]
        : range.filter((x) => (use.includes("!=") ? x !== value : !(x < value && value <= x + 2)));
      const answers = productAnswers(`${choices.join(" ")} ${hasFact ? "p(0)." : ""} ${text} #show m/1.`);
      expect(answers.map((answer) => answer.split(" ").sort())).toEqual([
        expected.map((x) => `m(${x})`).sort(),
      ]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("the ground program for the value of a maximum grows linearly", () => {
  const size = (n) => ground(`{ p(1..${n}) }. m(S) :- S = #max { X : p(X) }.`).program.rules.data.size;
  expect(size(1000)).toBeLessThan(11 * size(100));
});
