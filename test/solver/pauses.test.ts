/** Pauses come by the count of work, so their number shows both work that cannot pause and work that grows too fast. */
import { expect, test, vi } from "vitest";
import { Control } from "../../src/api/index.ts";
import { finish } from "../../src/arrays/task.ts";
import { WeightConstraints } from "../../src/search/weight-constraints.ts";
import { Solver } from "../../src/solver/solver.ts";
import { load, times } from "../grounder/support.ts";

function pausesOfSearch(text) {
  const { grounder, program } = load(text);
  finish(grounder.ground());
  const solver = new Solver(program, { tuning: { slice: 100, generator: { overrun: 0 } } });
  const steps = { pauses: 0, models: 0 };
  for (const view of solver.solve({ models: 0 })) {
    if (view) steps.models++;
    else if (solver.statistics().phase === "solving") steps.pauses++;
  }
  return steps;
}

test.each([
  [
    "many unfounded sets at once",
    4,
    (n) => `{ s; t }. a(1..${n}) :- s. b(1..${n}) :- t. a(X) :- b(X). b(X) :- a(X).`,
  ],
  ["one large unfounded set", 2, (n) => `{ s }. a(1) :- s. a(X \\ ${n} + 1) :- a(X).`],
  [
    "a recursive count over a chain",
    2,
    (n) => `{ s }. a(1) :- s. a(X+1) :- a(X), X < ${n}. a(1) :- #count { X : a(X) } > ${n / 2}.`,
  ],
])("the search pauses within %s, and its work grows linearly", (_, models, program) => {
  const [small, large] = [1000, 4000].map((n) => pausesOfSearch(program(n)));
  expect([small.models, large.models]).toEqual([models, models]);
  expect(large.pauses).toBeGreaterThan(3 * small.pauses);
  expect(large.pauses).toBeLessThan(5 * small.pauses);
});

test("the search pauses among edges that one literal makes true", () => {
  const { pauses, models } = pausesOfSearch("#edge (X,X+1) : X = 1..5000. { t }. #edge (5001,1) : t.");
  expect(models).toBe(1);
  expect(pauses).toBeGreaterThan(20);
});

test("a core behind many long reasons takes linear work, and is a core", async () => {
  const control = new Control();
  await control.add(
    "{ a(1..3000); b(1..3000); z }. :- #count { X : a(X); X,b : b(X) } > 3000. c :- b(X). #show.",
  );
  await control.ground();
  const needed = [...times(3000, (i) => [`a(${i + 1})`, true]), ["c", true]];
  const explained = vi.spyOn(WeightConstraints.prototype, "explain");
  const { status, core } = await control.solve({ assumptions: [...needed, ["z", true]] });
  expect([status, core]).toEqual(["unsatisfiable", needed]);
  expect(explained.mock.calls.length).toBeLessThan(1000);
  explained.mockRestore();
});
