import { readdirSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { checkProof } from "../../src/api/index.ts";
import { testExamples } from "../helpers/docs.ts";
import { buildProgram } from "../helpers/random-program.ts";
import { groundProgram } from "./large-programs.ts";
import { certificate, check, prove, stepsOf } from "./properties.ts";

testExamples("docs/proofs.md");

const rule = (head, ...body) => ({ head, body });
/** `1 ; 2. 1 :- 2. 2 :- 1.` has the one answer set { 1, 2 }. */
const HEAD_CYCLE = { atoms: 2, rules: [rule([1, 2]), rule([1], 2), rule([2], 1)] };
const LOOP = { atoms: 3, rules: [rule([1], 2), rule([2], 1), rule([1], 3), rule([], -1)] };
const CHOICE = { atoms: 2, rules: [rule([1, 2])] };
/** { 2 } is the optimum: it costs 0 and then 5, against 1 and 0. */
const COSTS = {
  ...CHOICE,
  minimize: [
    [1, 1, 1],
    [0, 2, 5],
  ],
};
const SUM = {
  atoms: 2,
  rules: [
    { choice: true, head: [2], body: [] },
    { head: [1], body: [1, 2], sum: { bound: 1, weights: [] } },
  ],
};

test.each([
  [LOOP, "u 3 0 -3 0; u 1 2 0 0; unsatisfiable"],
  [HEAD_CYCLE, "m 1 2 0; 1 0; satisfiable"],
  [SUM, "u 1 0 -1 2 0; m 1 2 0; satisfiable"],
  [COSTS, "b 0 0; b 1 5; m 2 0; optimal"],
  [CHOICE, "w 3 1 1 1 2 1 0; 3 0; a 4 -1 -2 0; -4 0; d 1 2 0; m 1 0; satisfiable"],
])("%j has the certificate %s", (spec, steps) => {
  const program = buildProgram(spec);
  expect(check(program, certificate(program, steps.split("; "))).verified).toBe(true);
});

test.each([
  [LOOP, "unsatisfiable", "may still be an answer set"],
  [LOOP, "u 1 2 0 0", "ground rule 3 may support"],
  [LOOP, "m 0", "violates ground rule 4"],
  [LOOP, "m 1 2 0; satisfiable", "smaller model"],
  [LOOP, "m 1 2 0; u 3 0 -3 0", "no step that may stand here"],
  [HEAD_CYCLE, "u 1 2 0 -1 0", "ground rule 1 may support"],
  [SUM, "u 1 0 -1 0", "ground rule 2 may support"],
  [{ atoms: 1, rules: [], externals: [[1, 0]] }, "u 1 0 -1 0", "external"],
  [CHOICE, "1 0", "does not follow"],
  [CHOICE, "u 1 0 2 0", "may support"],
  [CHOICE, "a 2 1 0", "next fresh variable is 3"],
  [CHOICE, "a 3 -3 0", "variable 3 is not defined"],
  [CHOICE, "w 3 1 1 9007199254740991 2 1 0", "add up to more"],
  [CHOICE, "1 99999999999999999 0", "too large"],
  [CHOICE, "1 2", "too few numbers"],
  [CHOICE, "1 2 0 1", "too many numbers"],
  [CHOICE, "1 2-1 0", "malformed"],
  [CHOICE, "m 3 0", "no atom"],
  [CHOICE, "satisfiable", "no model"],
  [CHOICE, "m 1 0; satisfiable; 1 0", "follows the conclusion"],
  [COSTS, "b 0 0; b 1 5; unsatisfiable", "rests on a cost bound"],
  [COSTS, "b 0 0; b 1 5; m 1 0; optimal", "costs more than"],
  [COSTS, "b 1 0", "higher priority"],
  [COSTS, "b 0 1; m 1 0; optimal", "cheaper answer set"],
  [COSTS, "b 2 0", "no level 2"],
])("on %j, the last step of %s fails", (spec, steps, reason) => {
  const program = buildProgram(spec);
  const lines = steps.split("; ");
  expect(check(program, certificate(program, lines))).toEqual({
    verified: false,
    line: lines.length + 1,
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ["a body", "h(I) :- c, d, I = 1..n."],
  ["a merged atom", "p :- c, d. h(I) :- p, I = 1..n. k(I) :- not p, x(I)."],
  ["a head", "p :- c, d, x(I). h(I) :- p, I = 1..n."],
  ["a literal of a weight body", "h(I) :- 3 { c; d; x(I); y(I) }, I = 1..n."],
])(
  "where hundreds of rules share %s, a refutation verifies, and not for a satisfiable variant",
  (_, rules) => {
    const text = `#const n = 300. { c; d; x(1..n); y(1..n) }. ${rules} h(I) :- y(I).
    g :- c, d, x(150), not h(150). g :- c, d, x(151), not h(151). :- not g.`;
    const program = groundProgram(text);
    const steps = stepsOf(prove(program).text);
    expect(check(program, certificate(program, steps))).toMatchObject({
      verified: true,
      claim: "unsatisfiable",
    });
    const relaxed = groundProgram(text.replace(":- not g.", "{ g }."));
    expect(check(relaxed, certificate(relaxed, steps)).verified).toBe(false);
  },
);

const PROGRAM = "1 { p(1..4) } 2. :- p(1). q :- p(2). :- not q. #minimize { X : p(X) }.";

test("the library takes a certificate whole, with CRLF, or as a stream of any pieces", async () => {
  const { text } = prove(groundProgram(PROGRAM));
  const result = { verified: true, status: "optimal", atoms: ["q", "p(2)"], costs: [2] };
  for (const proof of [text, Buffer.from(text), text.replaceAll("\n", "\r\n"), Readable.from([...text])])
    expect(await checkProof(proof, PROGRAM)).toEqual(result);
});

test("no beginning of a certificate verifies", () => {
  const program = groundProgram(PROGRAM);
  const { text } = prove(program);
  for (let end = text.indexOf("\n") + 1; end < text.length; end++)
    expect(check(program, text.slice(0, end))).toMatchObject({ reason: "the certificate is cut off" });
});

test("the library tells another program from what is no certificate", async () => {
  const { text } = prove(groundProgram(PROGRAM));
  expect(await checkProof(text, `${PROGRAM} :- p(4).`)).toMatchObject({ verified: false, line: 1 });
  for (const proof of ["", PROGRAM, "1 0\n0\n"])
    await expect(checkProof(proof, PROGRAM)).rejects.toThrow("no certificate");
  await expect(checkProof("tandem-proof 2 0\n", PROGRAM)).rejects.toThrow("version 2");
  await expect(checkProof(7, PROGRAM)).rejects.toThrow("not a certificate");
});

test("the checker has under a thousand lines", () => {
  const folder = new URL("../../src/proof/", import.meta.url);
  const text = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
  expect(text.join("").split("\n").length).toBeLessThan(1000);
});
