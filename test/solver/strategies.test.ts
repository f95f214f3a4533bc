import fc from "fast-check";
import { expect, test } from "vitest";
import { orderFromInputs } from "../../src/solver/stability/determinization/definitions.ts";
import { Formula, Role, toClause } from "../../src/solver/stability/determinization/formula.ts";
import { Learner } from "../../src/solver/stability/determinization/learner.ts";
import { BackwardPlanner, StrategyPlanner } from "../../src/solver/stability/determinization/planner.ts";
import {
  foldInnerGates,
  removeAliases,
  removeBlockedClauses,
} from "../../src/solver/stability/determinization/simplification.ts";
import { finish } from "../../src/support/task.ts";
import { between } from "../helpers/random-program.ts";
import { randomCircuit } from "./circuit-programs.ts";

function formulaOf({ count, inputs, clauses }) {
  const formula = new Formula();
  for (let variable = 1; variable <= count; variable++)
    formula.addVariable(inputs.includes(variable) ? Role.Input : Role.Guess);
  for (const input of inputs) formula.inputs.set(2 * input, 2 * input);
  const literalOf = (signed) => (signed > 0 ? 2 * signed : 1 - 2 * signed);
  formula.clauses = clauses.map((clause) => toClause(clause.map(literalOf))).filter(Boolean);
  return formula;
}

/** On programs small enough for the oracle, the generator is done before most strategies are. */
test("a strategy that is repaired to the end leaves just the inputs that have no model", () => {
  let repairs = 0;
  const property = fc.property(between(0, 1e9), fc.boolean(), (seed, isBackward) => {
    const circuit = randomCircuit(seed);
    const formula = formulaOf(seed % 2 ? circuit : circuit.withAndGatesOnly());
    finish(removeAliases(formula));
    finish(foldInnerGates(formula));
    const order = finish(orderFromInputs(formula));
    finish(removeBlockedClauses(formula));
    const learner = new Learner(formula);
    finish(learner.load());
    const model = finish(learner.findModel([]));
    fc.pre(model !== undefined);
    const tries = new Int32Array(2 * formula.variableCount);
    const planner = isBackward
      ? new BackwardPlanner(formula, order, model, (literals) => learner.findModel(literals), tries)
      : new StrategyPlanner(formula, order, model);
    finish(learner.adopt(finish(planner.plan())));
    for (let left = 1000; ; left--) {
      expect(left).toBeGreaterThan(0);
      const example = finish(learner.findCounterexample());
      if (!example) break;
      if (!finish(learner.hasModel(example))) continue;
      finish(learner.repair(example));
      repairs++;
    }
    const holds = (literal, mask) => ((mask >> ((literal >> 1) - 1)) & 1) !== (literal & 1);
    const isInCore = (mask) => learner.cores.some((core) => core.every((literal) => holds(literal, mask)));
    expect([...Array(2 ** circuit.inputs.length).keys()].filter(isInCore)).toEqual(circuit.answers());
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
  expect(repairs).toBeGreaterThan(100);
});
