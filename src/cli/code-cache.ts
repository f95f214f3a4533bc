import { closeSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Script } from "node:vm";

const OPENING = "(function (module, exports, require, __filename, __dirname) {";
const CLOSING = "\n})";
/** A cache is about as large as its source. One that does not fit is left out. */
const ROOM_PER_SOURCE_BYTE = 4;

export interface CachedBundle<Exports> {
  readonly exports: Exports;
  /** Saves the bytecode of all that has run so far. */
  readonly saveCache: () => void;
}

/**
 * Loads a CommonJS bundle of ours as Node would, but with the bytecode that the build saved, so that nothing is
 * parsed. Another version of V8 rejects that cache, and compiles the source as usual.
 */
export function loadBundle<Exports>(filename: string, require: NodeJS.Require): CachedBundle<Exports> {
  const cacheFile = `${filename}.cache`;
  // Fresh memory is slow to touch, so both files pass through one buffer. What stays untouched costs nothing.
  const buffer = Buffer.allocUnsafeSlow(ROOM_PER_SOURCE_BYTE * statSync(filename).size);
  const end = readInto(buffer, buffer.write(OPENING), filename);
  // The build keeps a bundle to ASCII. Read this way, it takes one byte a character.
  const source = buffer.toString("latin1", 0, end + buffer.write(CLOSING, end));
  const script = new Script(source, { filename, cachedData: readIfPresent(buffer, cacheFile) });
  const define = script.runInThisContext();
  const module = { exports: {} as Exports };
  // A sandbox such as Jest's has its own Array and Error, and only its `require` runs code among them.
  if (define instanceof Function) define(module, module.exports, require, filename, dirname(filename));
  else module.exports = require(filename);
  return { exports: module.exports, saveCache: () => writeFileSync(cacheFile, script.createCachedData()) };
}

/** Returns where the file ends in the buffer. */
function readInto(buffer: Buffer, start: number, path: string): number {
  const file = openSync(path, "r");
  try {
    for (let end = start; ; ) {
      const count = readSync(file, buffer, end, buffer.length - end, null);
      if (count === 0) return end;
      end += count;
    }
  } finally {
    closeSync(file);
  }
}

function readIfPresent(buffer: Buffer, path: string): Buffer | undefined {
  try {
    const end = readInto(buffer, 0, path);
    return end < buffer.length ? buffer.subarray(0, end) : undefined;
  } catch {
    return undefined;
  }
}
