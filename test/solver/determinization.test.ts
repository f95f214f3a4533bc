import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Solver } from "../../src/solver/solver.ts";
import { ground } from "../grounder/support.ts";
import { between } from "../helpers/random-program.ts";
import { fixpoint, greatest, randomCircuit, SPELLINGS, spell, subtraction } from "./circuit-programs.ts";
import { tuningArbitrary } from "./random-settings.ts";

/** Solves a program of `spell`. Each answer is the list of its true inputs. */
function solverOf(text, settings = {}) {
  const { program, format } = ground(text);
  const inputs = Array.from(program.outputs.symbols.view(), (symbol) => Number(format(symbol).slice(3, -1)));
  const solver = new Solver(program, settings);
  const solve = (request) => {
    const answers = [];
    for (const model of solver.solve(request))
      if (model) answers.push(inputs.filter((_, row) => model.shows(row)));
    return answers;
  };
  const literalOf = (input) => program.outputs.conditions.items[inputs.indexOf(input)];
  return { solver, solve, literalOf };
}

const maskOf = (inputs) => inputs.reduce((mask, input) => mask | (1 << input), 0);

it("finds just the answers of a random circuit, with an assumption and then without", async () => {
  const property = fc.asyncProperty(
    between(0, 1e9),
    fc.constantFrom(...SPELLINGS),
    tuningArbitrary,
    async (seed, spelling, tuning) => {
      const circuit = randomCircuit(seed);
      const { solve, literalOf } = solverOf(await spell(circuit, spelling, seed), {
        tuning: { ...tuning, determinizeAfter: 1, determinizePrice: 0, mostDecided: 1 },
      });
      const masks = (assumptions) =>
        solve({ models: 0, assumptions })
          .map(maskOf)
          .sort((a, b) => a - b);
      const expected = circuit.answers();
      expect(masks([literalOf(0)])).toEqual(expected.filter((mask) => mask & 1));
      expect(masks([])).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

/** Plain checks would need a number of conflicts that is exponential in the width. */
describe.each(SPELLINGS)("written with %s, the solver", (spelling) => {
  const solve = async (circuit, models) => {
    const { solver, solve } = solverOf(await spell(circuit, spelling, 1), { singleShot: true });
    const answers = solve({ models, conflictLimit: 20_000 });
    expect(solver.statistics().generate.conflicts).toBeLessThan(20_000);
    return answers;
  };

  it("sees that every difference exists", async () => {
    expect(await solve(subtraction(24), 0)).toEqual([]);
  });

  it("sees that through an adder of and-gates", async () => {
    expect(await solve(subtraction(24).withAndGatesOnly(), 0)).toEqual([]);
  });

  it("finds the one greatest number", async () => {
    expect((await solve(greatest(32), 0)).map((inputs) => inputs.length)).toEqual([32]);
  });

  it("sees that a longer run reaches no new state", async () => {
    expect(await solve(fixpoint(18, false), 0)).toEqual([]);
  });
});
