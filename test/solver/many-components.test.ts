import fc from "fast-check";
import { expect, test } from "vitest";
import { Solver } from "../../src/solver/solver.ts";
import { ground } from "../grounder/support.ts";
import { between } from "../helpers/random-program.ts";
import { randomCircuit, spell } from "./circuit-programs.ts";
import { tuningArbitrary } from "./random-settings.ts";

test("head cycles that read the same choices leave just the answers that they have in common", async () => {
  let nonEmpty = 0;
  const property = fc.asyncProperty(between(0, 1e9), tuningArbitrary, async (seed, tuning) => {
    const circuits = [0, 1, 2].map((i) => randomCircuit(seed + i));
    const texts = await Promise.all(circuits.map((circuit) => spell(circuit, "not", seed)));
    const { program, format } = ground(
      texts.map((text, i) => text.replace(/\b(t|f|sat)\b/g, `$1${i}`)).join("\n"),
    );
    const bits = Array.from(program.outputs.symbols.view(), (symbol) => 1 << format(symbol).slice(3, -1));
    const masks = [];
    for (const model of new Solver(program, { tuning }).solve({ models: 0 }))
      if (model) masks.push(bits.reduce((mask, bit, row) => (model.shows(row) ? mask | bit : mask), 0));
    const expected = circuits
      .map((circuit) => circuit.answers())
      .reduce((common, answers) => common.filter((mask) => answers.includes(mask)));
    expect(masks.sort((a, b) => a - b)).toEqual(expected);
    if (expected.length > 0) nonEmpty++;
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
  expect(nonEmpty).toBeGreaterThan(10);
});

test("the decisions on many head cycles that each fail at first grow linearly", () => {
  const [small, large] = [300, 1200].map((size) => {
    const { program } = ground(`c(1..${size}). { x(C,1..3) } :- c(C).
      t(C,I) | f(C,I) :- c(C), I = 1..2.
      sat(C) :- x(C,1), t(C,1).  sat(C) :- x(C,2), f(C,1), t(C,2).  sat(C) :- x(C,3), f(C,1), f(C,2).
      t(C,1..2) :- sat(C).  f(C,1..2) :- sat(C).
      :- c(C), not sat(C).`);
    const solver = new Solver(program);
    expect([...solver.solve({ models: 0 })].filter(Boolean)).toHaveLength(1);
    return solver.statistics().generate.decisions;
  });
  expect(large).toBeLessThan(5 * small);
});
