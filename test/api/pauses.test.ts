/** The clock is the test's own here, so that what happens between two turns of the event loop can be counted. */
import { afterEach, expect, test, vi } from "vitest";
import { AnswerReader } from "../../src/api/answers.ts";
import { Control, models, solve } from "../../src/api/index.ts";
import { Grounder } from "../../src/grounder/grounder.ts";
import { collect } from "./helpers.ts";

function ownClock() {
  const clock = { now: 0 };
  vi.spyOn(performance, "now").mockImplementation(() => clock.now);
  return clock;
}

afterEach(() => vi.restoreAllMocks());

test.each([
  "p(@slow(X)) :- X = 1..1000.",
  "s(S) :- S = #sum { @slow(X) : X = 1..1000 }.",
  "#show t(@slow(X)) : X = 1..1000.",
  Array.from({ length: 1000 }, (_, i) => `p(@slow(${i})).`).join(" "),
])("an abort waits for few calls of a slow function (%#)", async (program) => {
  const clock = ownClock();
  const controller = new AbortController();
  let calls = 0;
  const slow = (value) => {
    clock.now += 5;
    if (++calls === 100) setImmediate(() => controller.abort("stop"));
    return value;
  };
  await expect(solve(program, { functions: { slow }, signal: controller.signal })).rejects.toBe("stop");
  expect(calls).toBeLessThan(105);
});

const LARGE_MODELS = "{ q }. p(1..100000) :- q. p(1..100000) :- not q. #show p/1. #show p(X) : p(X).";

/** Calls `react` at the first pause in the copying of a model. */
function whileCopying(react) {
  const { taking } = AnswerReader.prototype;
  const seen = { isComplete: false };
  vi.spyOn(AnswerReader.prototype, "taking").mockImplementation(function* (view) {
    const task = taking.call(this, view);
    expect(task.next().done).toBe(false);
    react();
    const answer = yield* task;
    seen.isComplete = true;
    return answer;
  });
  return seen;
}

test.each([
  ["solve", async (options) => (await solve(LARGE_MODELS, options)).models],
  ["models", (options) => collect(models(LARGE_MODELS, options))],
])("%s keeps a large model whole at the time limit, and drops it on an abort", async (_, run) => {
  const clock = ownClock();
  whileCopying(() => {
    clock.now += 2000;
  });
  const found = await run({ models: 0, timeLimit: 1 });
  expect(found.map(({ symbols }) => symbols.length)).toEqual([100_000]);

  vi.restoreAllMocks();
  const controller = new AbortController();
  const seen = whileCopying(() => controller.abort("stop"));
  await expect(run({ signal: controller.signal })).rejects.toBe("stop");
  expect(seen.isComplete).toBe(false);
});

test("large models show each symbol once, also when they are copied in order", async () => {
  const { models } = await solve(
    "{ q(1..3) }. p(1..20000). #show p/1. #show p(X) : p(X), q(1). #show p(0) : q(_).",
    { models: 0 },
  );
  const values = models.map((model) => model.rows("p").flat());
  expect(values.map(([first]) => first).sort()).toEqual([0, 0, 0, 0, 0, 0, 0, 1]);
  for (const row of values)
    expect(row).toEqual(Array.from({ length: 20_001 - row[0] }, (_, i) => i + row[0]));
});

test("an abort is seen while assumptions are read, and the next call is not disturbed", async () => {
  const control = new Control();
  await control.add("{ a(1..2) }.");
  await control.ground();
  const controller = new AbortController();
  const assumptions = Array.from({ length: 5000 }, () => ["a(1)", true]);
  const { parseTerm } = Grounder.prototype;
  const parsed = vi.spyOn(Grounder.prototype, "parseTerm").mockImplementation(function (text) {
    if (parsed.mock.calls.length === 1000) controller.abort("stop");
    return parseTerm.call(this, text);
  });
  await expect(control.solve({ assumptions, signal: controller.signal })).rejects.toBe("stop");
  expect(parsed.mock.calls.length).toBeLessThan(1500);
  expect((await control.solve({ assumptions, models: 0 })).models).toHaveLength(2);
});
