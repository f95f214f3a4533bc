import fc from "fast-check";
import { expect, test } from "vitest";
import { expectAsReference, grounderOptions, productAnswers } from "./product.ts";
import { randomSource } from "./random-source.ts";
import { referenceAnswers } from "./reference.ts";

test.each([
  ["a | b. a :- b. b :- a.", ["a b"]],
  ["a :- not not a.", ["", "a"]],
  ["a :- a : a.", ["a"]],
  ["{ q }. p(1..2) : q | s. :- not q.", ["p(1) p(2) q", "q s"]],
  ["a :- #sum { 1 : a; -1 : b } >= 0. b :- a. a :- b.", ["a b"]],
  ["a :- #count { 1 : a; 2 : b } != 1. a :- b. b :- a.", ["a b"]],
  ["p(1;k). #show. #show X+0 : p(X). #show N : N = #max { X : p(X) }.", ["1 k"]],
  ["{ a }. -a. :~ -a. [2@1] :~ not a. [2@1]", ["-a 2@1"]],
  ["#sum { k : a; 0 : b }.", ["", "b"]],
  [
    "d(k;1). #sum { X : a(X) : d(X) }. #count { X+1 : b(X) : d(X) } = 1. #show a/1. #show b/1.",
    ["a(1) b(1)", "b(1)"],
  ],
  ["e(1..2). c :- { 0 < 1 : e(1;2) } = 2. #show c/0.", ["c"]],
  ["p(1..2). #show. #show N : N = { 0 <= (L..2) : p(L) }.", ["2"]],
  ["p(1..2). #show. #show N : N = { 0 <= (L..2) + L : p(L) }.", ["3"]],
  // Where clingo 5.8 departs from the definition.
  ["2 { a; b : a }.", ["a b"]],
  ["#sum+ { 1 : b; -1 : a } <= 0.", ["", "a"]],
  ["d(1..2). q(L..L) : d(L). #show q/1.", ["q(1)", "q(2)"]],
  ["d(1..2). L > 1 : d(L) | s. #show s/0.", [""]],
  ["#external e. [free] a | q :- q : e, a.", ["a", "e q", "q"]],
])("%s", (text, expected) => {
  expect(referenceAnswers(text)).toEqual(expected);
  expect(productAnswers(text)).toEqual(expected);
});

test("the grounder agrees with the reference on random programs", () => {
  fc.assert(fc.property(randomSource, grounderOptions, expectAsReference), { seed: 1, numRuns: 600 });
});
