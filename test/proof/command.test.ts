import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../src/support/random.ts";
import { folderWith, HARD_OPTIMUM, startTandem, tandem } from "../helpers/command.ts";

const TIMEOUT = 120_000;

function inFolder(files) {
  const folder = folderWith(files);
  return {
    run: (line, input = "") => tandem(line.split(" "), input, folder),
    read: (name) => readFileSync(join(folder, name), "utf8"),
    path: (name) => join(folder, name),
  };
}

test("a certificate replaces an earlier one, and never a program", { timeout: TIMEOUT }, () => {
  const { run, read } = inFolder({ "a.lp": "a :- not a.", "b.lp": "a ; b. a :- b. b :- a." });
  expect(run("a.lp --proof=p").status).toBe(20);
  expect(run("b.lp --proof=p").status).toBe(30);
  expect(run("check-proof p b.lp")).toMatchObject({ status: 0, stdout: "VERIFIED: an answer set\na b\n" });
  expect(run("check-proof p a.lp")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("another ground"),
  });
  expect(JSON.parse(run("check-proof - b.lp --outf=2", read("p")).stdout)).toMatchObject({
    atoms: ["a", "b"],
  });
  expect(run("check-proof b.lp a.lp")).toMatchObject({
    status: 65,
    stderr: expect.stringContaining("no certificate"),
  });
  expect(run("--proof a.lp b.lp")).toMatchObject({ status: 65, stderr: expect.stringContaining("exists") });
  expect(read("a.lp")).toBe("a :- not a.");
  expect(run("a.lp --proof=-")).toMatchObject({
    status: 65,
    stderr: expect.stringContaining("standard output"),
  });
});

test.each([
  ["-t 2", "a.", "threads"],
  ["--solver=dlv", "a.", "another solver"],
  ["--enum-mode=brave", "a.", "--enum-mode=brave"],
  ["--opt-mode=optN", "a.", "--opt-mode=optN"],
  ["0", "{ a }.", "one answer set"],
  ["-q", "&diff { x - y } <= 1.", "theor"],
  ["-q", "{ a }. #edge (1,2) : a.", "#edge"],
  ["-q", "#include <incmode>.", "several steps"],
  ["-q", "asp 1 0 0 incremental\n0\n0\n", "several steps"],
])("--proof refuses %s with %j", { timeout: TIMEOUT }, (options, program, cause) => {
  const { run, read } = inFolder({ p: "" });
  expect(run(`${options} --proof=p`, program)).toMatchObject({
    status: 65,
    stderr: expect.stringContaining(cause),
  });
  expect(read("p")).toBe("");
});

test.each([
  ["--supp-models", "supported models"],
  ["--enum-mode=cautious", "--enum-mode=cautious"],
  ["--opt-mode=ignore", "--opt-mode=ignore"],
])("check-proof gives no verdict under %s", { timeout: TIMEOUT }, (option, cause) => {
  // It has no answer set, but a supported model.
  const { run } = inFolder({ "a.lp": "{ c }. a :- b. b :- a. a :- c. :- c. :- not a." });
  expect(run("a.lp --proof=p").status).toBe(20);
  expect(run(`check-proof p a.lp ${option}`)).toMatchObject({
    status: 65,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

test.each(["SIGINT", "SIGKILL"])(
  "a run that %s ends leaves nothing that verifies",
  { timeout: TIMEOUT },
  async (signal) => {
    const { run, path } = inFolder({ "a.lp": HARD_OPTIMUM });
    const { child, printed, ended } = startTandem([path("a.lp"), `--proof=${path("p")}`]);
    await printed("Optimization: 1\n");
    child.kill(signal);
    const { stderr } = await ended;
    if (signal === "SIGINT") expect(stderr).toContain("no proof");
    expect([1, 65]).toContain(run("check-proof p a.lp").status);
  },
);

test.runIf(existsSync("/dev/full"))("a full disk is an error", { timeout: TIMEOUT }, () => {
  const { status, stderr } = tandem(["--proof=/dev/full"], "a :- not a.");
  expect([status, stderr]).toEqual([65, expect.stringContaining("cannot write the proof")]);
});

/** DRAT without its RAT steps, by the definition: each clause follows by unit propagation, and the last is empty. */
function isRefutation(clauses, text) {
  const key = (clause) => [...new Set(clause)].sort().join();
  const lines = text.trimEnd().split("\n");
  const active = [...clauses];
  for (const line of lines) {
    const clause = line.replace("d ", "").split(" ").slice(0, -1).map(Number);
    if (line.startsWith("d")) {
      const at = active.findIndex((other) => other.length === clause.length && key(other) === key(clause));
      if (at >= 0) active.splice(at, 1);
      continue;
    }
    const assigned = new Set(clause.map((literal) => -literal));
    let hasConflict = false;
    for (let before = -1; !hasConflict && assigned.size > before; ) {
      before = assigned.size;
      for (const other of active) {
        const open = other.filter((literal) => !assigned.has(-literal));
        hasConflict ||= open.length === 0;
        if (open.length === 1) assigned.add(open[0]);
      }
    }
    if (!hasConflict) return false;
    active.push(clause);
  }
  return lines.at(-1) === "0";
}

test("DIMACS gets plain DRAT, or a certificate of its model", { timeout: TIMEOUT }, () => {
  const random = new Random(1);
  const literal = () => (1 + random.below(120)) * (random.below(2) ? 1 : -1);
  const clauses = [
    [7],
    ...Array.from({ length: 600 }, () => [...new Set([literal(), literal(), literal()])]),
  ];
  const dimacs = (list) =>
    `p cnf 120 ${list.length}\n${list.map((clause) => `${clause.join(" ")} 0\n`).join("")}`;
  const { run, read } = inFolder({ "no.cnf": dimacs(clauses), "yes.cnf": dimacs(clauses.slice(0, 300)) });
  expect(run("no.cnf --proof=p").status).toBe(20);
  expect(isRefutation(clauses, read("p"))).toBe(true);
  expect(isRefutation(clauses.slice(0, 300), read("p"))).toBe(false);
  expect(run("check-proof p no.cnf").stdout).toBe("VERIFIED: no answer set\n");
  expect(run("check-proof p yes.cnf").status).toBe(1);
  expect(run("yes.cnf --proof=p").status).toBe(10);
  expect(run("check-proof p yes.cnf").stdout).toContain("VERIFIED: an answer set");
});
