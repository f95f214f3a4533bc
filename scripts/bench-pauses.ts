/**
 * Measures how long a timer, and so an abort, has to wait on very large programs. Each runs in a process of its own.
 * The arguments are the size, a multiple of 100, and a pattern for the names.
 */
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { LARGE_PROGRAMS } from "./bench/large-programs.ts";

const SECONDS = 10;
const BAR_MILLISECONDS = 100;
const [size = "500000", pattern = ".", only] = process.argv.slice(2);

async function longestWait(name: string): Promise<number> {
  const { solve }: typeof import("../src/api/index.ts") = await import(
    pathToFileURL(resolve("dist/node/index.mjs")).href
  );
  const [program, options] = LARGE_PROGRAMS[name](Number(size));
  let last = performance.now();
  let longest = 0;
  const tick = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await solve(program, { timeLimit: SECONDS, ...options }).catch((error) => {
    if (error.kind !== (name.startsWith("mistake") ? "input" : "memory")) throw error;
  });
  tick();
  clearInterval(timer);
  return longest;
}

if (only) console.log(await longestWait(only));
else {
  for (const name of Object.keys(LARGE_PROGRAMS).filter((name) => new RegExp(pattern).test(name))) {
    const wait = Number(execFileSync(process.execPath, [process.argv[1], size, pattern, name]));
    console.log(
      `${name.padEnd(28)}${wait.toFixed(0).padStart(5)} ms${wait > BAR_MILLISECONDS ? "  OVER" : ""}`,
    );
    if (wait > BAR_MILLISECONDS) process.exitCode = 1;
  }
}
