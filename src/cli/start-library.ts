import { Module } from "node:module";
import { join } from "node:path";
import { loadBundle } from "./code-cache.ts";

/** For each entry point of the library in Node, a function that gives its exports. */
type Entries = Record<string, () => unknown>;

/** Each entry point has a copy of this, which spares Node a file to load. They share the bundle as `require` would. */
export function loadEntries(folder: string): Entries {
  const filename = join(folder, "library.js");
  const known = require.cache[filename];
  if (known) return known.exports;
  const { exports } = loadBundle<Entries>(filename, require);
  require.cache[filename] ??= Object.assign(new Module(filename), { filename, loaded: true, exports });
  return exports;
}
