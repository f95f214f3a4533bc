/** Finds the members whose names the build for browsers may shorten, which a user's minifier cannot know. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const COMMENT = /^\s*(\/\/.*|\/\*[\s\S]*?\*\/)/gm;
const DECLARATION = /\b(?:private|protected) (?:(?:abstract|static|override|readonly|async|get) )*\*?(\w+)/g;
const USE = /\bthis\.\w+/g;

/**
 * A name qualifies if it stands nowhere in the source but where it is declared private or protected, and after
 * `this.`. So it is in no string, message, option or built-in object, and renaming it changes nothing.
 */
export function privateNames(folder: string): RegExp {
  const source = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => readFileSync(join(folder, file), "utf8").replace(COMMENT, ""))
    .join("\n");
  const elsewhere = new Set(source.replace(DECLARATION, "").replace(USE, "").match(/\w+/g));
  const declared = new Set(Array.from(source.matchAll(DECLARATION), ([, name]) => name));
  return new RegExp(`^(?:${[...declared].filter((name) => !elsewhere.has(name)).join("|")})$`);
}
