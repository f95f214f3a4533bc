#!/usr/bin/env node
/** Becomes dist/cli.js. It is a file of its own because the compile cache covers only what is loaded after it is on. */
import { SUBCOMMANDS } from "./subcommands.ts";

// Node has this cache from 22.8 on, and keeps it apart for each version of Node and of a file.
(require("node:module") as { enableCompileCache?(): void }).enableCompileCache?.();

/** Both are builds of main.ts. Node loads one CommonJS file sooner than modules, but only modules load in parts. */
const WITH_SUBCOMMANDS = "./cli/main.mjs";
const WITHOUT_SUBCOMMANDS = "./cli/solve.js";

async function start(line: readonly string[]): Promise<void> {
  const { main }: typeof import("./main.ts") = Object.hasOwn(SUBCOMMANDS, line[0])
    ? await import(WITH_SUBCOMMANDS)
    : require(WITHOUT_SUBCOMMANDS);
  // Exits at once: an open pipe on standard input must not keep the process.
  process.exit(await main(line));
}

start(process.argv.slice(2));
