/** The bytecode that V8 may inline into one function. Its default is 920. */
const INLINING_BUDGET = 150;

let isTuned = false;

/**
 * For the first second of a run, most hot functions are waiting for V8's optimising compiler, which spends half its
 * time on what it inlines. Our hot loops work on arrays and make few calls, so they lose nothing by less inlining.
 * The flag holds for the whole process, so only the command sets it, and the library does not.
 */
export function tuneCompiler(): void {
  if (isTuned) return;
  isTuned = true;
  const v8 = require("node:v8") as typeof import("node:v8");
  v8.setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${INLINING_BUDGET}`);
}
