import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** What each folder under src/ may import, besides itself and `arrays`. */
const MAY_IMPORT = {
  arrays: [],
  program: [],
  formats: ["program"],
  language: ["program"],
  grounder: ["language", "program"],
  search: [],
  template: ["program"],
  solver: ["search", "template", "program"],
  explain: ["solver", "grounder", "program"],
  api: ["program", "formats", "language", "grounder", "search", "template", "solver", "explain"],
  cli: ["api", "cluster", "node:"],
  cluster: ["api", "node:", "bullmq", "ioredis"],
};
/** The files that start a worker in Node. */
const STARTS_WORKER = /^api\/.*\/node(-thread)?\.ts$/;

function violations(file, text) {
  const [folder] = file.split("/");
  if (!(folder in MAY_IMPORT)) return [`${file} is in no known folder`];
  const allowed = [folder, "arrays", ...MAY_IMPORT[folder], ...(STARTS_WORKER.test(file) ? ["node:"] : [])];
  const code = text.replace(/^\s*(\/\*\*|\*|\/\/).*$/gm, "");
  const imports = code.matchAll(
    /(?:^(?:import|export|\})[^"\n]*\bfrom |^import |\b(?:import|require)\()"([^"]+)"/gm,
  );
  const found = [...imports]
    .map(([, path]) => path)
    .filter((path) => {
      if (!path.startsWith(".")) return !allowed.includes(path.startsWith("node:") ? "node:" : path);
      return !allowed.includes(posix.join(posix.dirname(file), path).split("/")[0]);
    })
    .map((path) => `${file} imports ${path}`);
  if (/\beval\(|\bnew Function\(|\bWebAssembly\./.test(code)) found.push(`${file} compiles code at run time`);
  if (
    !allowed.includes("node:") &&
    /\b(process\.(env|exit|argv|hrtime|std|memory)|Buffer\.\w+\(|console\.\w+\()/.test(code)
  )
    found.push(`${file} uses a global of Node, or prints`);
  return found;
}

test("every folder imports only what the architecture allows", () => {
  const source = new URL("../src/", import.meta.url);
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(files.length).toBeGreaterThan(50);
  const found = files.flatMap((file) =>
    violations(file.replaceAll("\\", "/"), readFileSync(new URL(file, source), "utf8")),
  );
  expect(found).toEqual([]);
});

test.each([
  ["search/a.ts", 'import { x } from "../program/rules.ts";'],
  ["cli/a.ts", 'import type {\n  X,\n} from "../solver/types.ts";'],
  ["api/a.ts", 'const fs = await import("node:fs");'],
  ["solver/deep/a.ts", 'export * from "../../api/index.ts";'],
  ["formats/a.ts", 'import "left-pad";'],
  ["grounder/a.ts", 'new Function("return 1");'],
  ["api/a.ts", "console.log(1);"],
  ["other/a.ts", ""],
])("the check objects to %s with %j", (file, text) => {
  expect(violations(file, text)).toHaveLength(1);
});
