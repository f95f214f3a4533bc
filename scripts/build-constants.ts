import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { runInNewContext } from "node:vm";
import type { Plugin } from "esbuild";

/** A top-level constant whose value is arithmetic on numbers and on other such constants. */
const DECLARATION = /^(export )?const ([A-Z][A-Z\d_]*)(?:: \w+)? = ([-+*/<>|&~(). \dA-Z_a-fox]+);/gm;
const NAME = /\b[A-Za-z]\w*/g;
const NAMESPACE = "constants";

/**
 * esbuild inlines a constant only if its file imports nothing. Any other becomes a variable of the bundle, which
 * a hot loop must load and check at each use. So this moves each file's numbers to a module of their own.
 */
export const inlineConstants: Plugin = {
  name: "inline-constants",
  setup(build) {
    const modules = new Map<string, string>();
    build.onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => {
      const values: Record<string, number> = {};

      const move = (
        declaration: string,
        exported: string | undefined,
        name: string,
        value: string,
      ): string => {
        if (value.match(NAME)?.some((used) => !Object.hasOwn(values, used))) return declaration;
        values[name] = /^-?\d+$/.test(value) ? Number(value) : runInNewContext(value, { ...values });
        return `import { ${name} } from "${NAMESPACE}:";${exported ? ` export { ${name} };` : ""}`;
      };
      const contents = readFileSync(path, "utf8").replace(DECLARATION, move);
      const lines = Object.entries(values).map(([name, value]) => `export const ${name} = ${value};`);
      modules.set(path, lines.join("\n"));
      return { contents, loader: "ts" };
    });
    build.onResolve({ filter: /^constants:/ }, ({ importer }) => ({
      // The path shows in the bundle, so it must not be that of the machine.
      path: relative(".", importer),
      namespace: NAMESPACE,
      sideEffects: false,
    }));
    build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
      contents: modules.get(resolve(path)),
    }));
  },
};
