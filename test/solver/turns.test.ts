import { expect, test } from "vitest";
import { Solver } from "../../src/solver/solver.ts";
import { ground } from "../grounder/support.ts";

test("a search that learns nothing gets turns long enough to prove an optimum", () => {
  const { program } = ground(`{ in(1..14) }.
    :- X = 1..14, Y = (X \\ 14 + 1; (X + 3) \\ 14 + 1), not in(X), not in(Y).
    #minimize { 1,X : in(X) }.`);
  const tuning = { generator: { learning: false }, slice: 3, turnWork: 1, turnPasses: 0 };
  let [costs, pauses] = [[], 0];
  for (const model of new Solver(program, { tuning }).solve({ models: 0 })) {
    if (model) costs = [...model.costs];
    else pauses++;
  }
  expect(costs).toEqual([9]);
  expect(pauses).toBeLessThan(1000);
});
