import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { loadBundle } from "../src/cli/code-cache.ts";

const TEXT = `#const n=3. v(1..n). w(a). e(X,X+1;X+1,X) :- v(X), X<n. a(X) | b(X) :- v(X). p | q. r :- p. r :- not q.
  a(X) :- b(X), s. b(X) :- a(X), s. s :- a(X), a(Y), e(X,Y). 1 { c(X,"k") : v(X) } 2. t :- a(X) : v(X).
  :- #sum { X : c(X,_) } > 4, not s. #minimize { X : c(X,_) }. #show a/1. #show c/2.`;
const PLAIN = "a | b. c :- a. {d}.";
const ASPIF = "asp 1 0 0\n1 0 2 1 2 0 0\n1 1 1 3 1 1 2 1 1 2 1\n4 1 a 1 1\n4 4 b(1) 1 2\n0\n";

type Library = { index(): typeof import("../src/api/index.ts") };

/** A cache holds just the functions that have run, so it is taken after some typical runs. */
export async function saveCodeCache(bundle: string): Promise<void> {
  const file = resolve(bundle === "cli" ? "dist/cli/main.js" : "dist/node/library.js");
  // esbuild escapes strings and names, but not regular expressions and comments.
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
  const { exports, saveCache } = loadBundle<Library & typeof import("../src/cli/main.ts")>(
    file,
    createRequire(file),
  );
  for (const program of bundle === "cli" ? [TEXT, PLAIN, ASPIF] : [TEXT, PLAIN]) {
    if (bundle === "cli") {
      writeFileSync(".build/warm-up", program);
      for (const options of [["0"], ["--outf=2", "-q1"]]) await exports.main([".build/warm-up", ...options]);
    } else {
      // A fault here is for the tests to find, and must not keep them from being built.
      await exports.index().solve(program).catch(console.error);
    }
  }
  saveCache();
}
