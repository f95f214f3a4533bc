/**
 * Builds `dist/`. Arguments pick the parts, out of `cli`, `library`, `types` and `playground`; the default is all.
 *
 *     dist/cli.js       the command, which loads cli/solve.js, or for a subcommand cli/main.mjs
 *     dist/cli/         those two, the chunks that each subcommand loads when it runs, and the language server as lsp-*
 *     dist/node/        the library for Node: one bundle, behind a file for `require` and one for `import`
 *     dist/esm/         the library for browsers, in chunks that the entry points share
 *     dist/script/      tandem-asp/clingo-wasm as one classic script, which defines the global `clingo`
 *     dist/playground/  the page, built from dist/esm/ as any user of the package would
 */
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type BuildOptions, build, type Metafile, type OnResolveResult, type Plugin } from "esbuild";
import { inlineConstants } from "./build-constants.ts";

/** The public entry points, by their name in `dist/`. A new one needs a line here, and its export in package.json. */
const ENTRIES: Record<string, string> = {
  index: "src/api/index.ts",
  "clingo-wasm": "src/api/clingo-wasm.ts",
  explain: "src/api/explain/index.ts",
  syntax: "src/api/syntax/index.ts",
  template: "src/api/template/index.ts",
  worker: "src/api/worker/browser.ts",
};
const NODE_ENTRIES = { ...ENTRIES, worker: "src/api/worker/node.ts" };
/** What workers run: a `searcher` for each further thread of a search, and a `thread` for tandem-asp/worker. */
const BROWSER_WORKERS = {
  searcher: "src/parallel/threads/browser-thread.ts",
  thread: "src/api/worker/browser-thread.ts",
};
const NODE_WORKERS = {
  searcher: "src/parallel/threads/node-thread.ts",
  thread: "src/api/worker/node-thread.ts",
};
/** No export of the package. It is built with the library so that the playground holds the grounder only once. */
const PLAYGROUND_ENTRIES = { editor: "src/api/editor/index.ts" };
const DECLARATIONS = ".build/types";

/** Minifying syntax inlines enums and constants. Names stay, for profiles and stack traces. */
const COMMON = {
  bundle: true,
  minifySyntax: true,
  plugins: [inlineConstants],
  target: "es2022",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

function redirect(filter: RegExp, target: OnResolveResult): Plugin {
  return { name: "redirect", setup: (build) => build.onResolve({ filter }, () => target) };
}

/** For a build that knows the subcommands by name, but never runs one. */
const omitSubcommands: Plugin = {
  name: "omit-subcommands",
  setup: (build) =>
    build.onResolve({ filter: /^\./ }, ({ importer }) =>
      importer === resolve("src/cli/subcommands.ts") ? { external: true } : undefined,
    ),
};

const FOR_NODE = {
  ...COMMON,
  platform: "node",
  // The source starts its threads as a browser does, so the counterpart for Node takes that file's place.
  plugins: [redirect(/\/spawn\.ts$/, { path: resolve("src/parallel/threads/node.ts") }), inlineConstants],
  external: ["bullmq", "ioredis", "*-code.json"],
} satisfies BuildOptions;

function write(path: string, ...lines: string[]): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${lines.join("\n")}\n`);
}

/** Copies the licence of each package that the builds have bundled. */
function writeLicences(folder: string, ...builds: Metafile[]): void {
  const inputs = builds.flatMap(({ inputs }) => Object.keys(inputs));
  const packages = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...packages].sort().map((path) => {
    const files = readdirSync(path).filter((name) => /^(licen[cs]e|notice|thirdpartynotices)/i.test(name));
    if (files.length === 0) throw new Error(`${path} is bundled, but has no licence file`);
    const texts = files.map((file) => readFileSync(join(path, file), "utf8"));
    return [path.replace(/.*node_modules\//, ""), ...texts].join("\n\n");
  });
  if (notices.length > 0) write(join(folder, "THIRD-PARTY-LICENSES.txt"), ...notices);
}

/**
 * In Node a worker starts from a string of code, and not from a file. A bundler carries a string along into an app,
 * where it would leave a file behind.
 */
async function buildWorkerCode(name: keyof typeof NODE_WORKERS, folder: string): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: [NODE_WORKERS[name]],
    format: "iife",
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
    // Code from a string has no folder to load from, so it holds the searcher's code itself.
    plugins: [
      redirect(/searcher-code\.json$/, { path: resolve(folder, "searcher-code.json") }),
      ...FOR_NODE.plugins,
    ],
  });
  write(join(folder, `${name}-code.json`), JSON.stringify(outputFiles[0].text));
  return metafile;
}

async function buildCli(): Promise<void> {
  rmSync("dist/cli", { recursive: true, force: true });
  const modules = {
    ...FOR_NODE,
    outdir: "dist/cli",
    outExtension: { ".js": ".mjs" },
    format: "esm",
    splitting: true,
    // Plain functions load Node's own modules on demand with `require`, as do bundled CommonJS packages.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  } satisfies BuildOptions;
  const [command, server] = await Promise.all([
    build({
      ...modules,
      entryPoints: ["src/cli/main.ts"],
      plugins: [
        redirect(/\/language-server\.ts$/, { path: "./lsp-server.mjs", external: true }),
        ...FOR_NODE.plugins,
      ],
    }),
    // Sharing the command's chunks would cut them into more files, and every start would pay for that.
    build({
      ...modules,
      entryPoints: { "lsp-server": "src/cli/lsp/language-server.ts", "lsp-worker": "src/cli/lsp/worker.ts" },
      chunkNames: "lsp-[hash]",
    }),
    build({
      ...FOR_NODE,
      entryPoints: { cli: "src/cli/start.ts", "cli/solve": "src/cli/main.ts" },
      outdir: "dist",
      plugins: [omitSubcommands, ...FOR_NODE.plugins],
      external: [...FOR_NODE.external, "./cli/*"],
    }),
    buildWorkerCode("searcher", "dist/cli"),
  ]);
  chmodSync("dist/cli.js", 0o755);
  writeLicences("dist/cli", command.metafile, server.metafile);
}

async function buildLibrary(): Promise<void> {
  for (const folder of ["dist/esm", "dist/node", "dist/script"])
    rmSync(folder, { recursive: true, force: true });
  const [{ outputs }] = await Promise.all([buildForBrowsers(), buildForNode(), buildScript()]);
  for (const name of Object.keys(ENTRIES)) writeNodeEntry(name, outputs[`dist/esm/${name}.js`].exports);
}

async function buildForBrowsers(): Promise<Metafile> {
  write("dist/esm/package.json", '{ "type": "module" }');
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { ...ENTRIES, ...BROWSER_WORKERS, ...PLAYGROUND_ENTRIES },
    outdir: "dist/esm",
    format: "esm",
    splitting: true,
  });
  writeLicences("dist/esm", metafile);
  return metafile;
}

/** A classic script has no `import.meta`, so it takes its own address from its tag, and finds its workers from there. */
async function buildScript(): Promise<void> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: [ENTRIES["clingo-wasm"]],
    outdir: "dist/script",
    format: "iife",
    globalName: "clingo",
    minifyWhitespace: true,
    lineLimit: 200,
    define: { "import.meta.url": "moduleUrl" },
    banner: {
      js: '"use strict"; { const moduleUrl = globalThis.document?.currentScript?.src.replace(/[^/]*\\/[^/]*$/, "esm/");',
    },
    footer: { js: "}" },
  });
  writeLicences("dist/script", metafile);
}

/** All entry points are in one CommonJS bundle, so that `require` and `import` share one copy of each class. */
async function buildForNode(): Promise<void> {
  const loaders = Object.entries(NODE_ENTRIES).map(
    ([name, source]) => `exports["${name}"] = () => require("./${source}");`,
  );
  const { metafile } = await build({
    ...FOR_NODE,
    stdin: { contents: ['"use strict";', ...loaders].join("\n"), resolveDir: "." },
    outfile: "dist/node/library.js",
    plugins: [redirect(/^node:worker_threads$/, { path: "./load.js", external: true }), ...FOR_NODE.plugins],
  });
  const searcher = await buildWorkerCode("searcher", "dist/node");
  const thread = await buildWorkerCode("thread", "dist/node");
  writeLicences("dist/node", metafile, searcher, thread);
  // In an app that is bundled as an ES module, CommonJS code cannot require Node's own modules. So each entry point
  // gets `Worker` in the way of its own module system, and leaves it here for the bundle.
  write(
    "dist/node/load.js",
    "exports.loadEntry = (name, Worker) => {",
    "  exports.Worker = Worker;",
    '  return require("./library.js")[name]();',
    "};",
  );
}

/** Names each export, so that Node and type checkers see them without running the file. */
function writeNodeEntry(name: string, exported: readonly string[]): void {
  write(
    `dist/node/${name}.js`,
    '"use strict";',
    `const entry = require("./load.js").loadEntry("${name}", require("node:worker_threads").Worker);`,
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...exported.map((key) => `exports.${key} = entry.${key};`),
  );
  write(
    `dist/node/${name}.mjs`,
    'import { Worker } from "node:worker_threads";',
    'import { loadEntry } from "./load.js";',
    `const entry = loadEntry("${name}", Worker);`,
    ...exported.map((key) => `export ${key === "default" ? key : `const ${key} =`} entry.${key};`),
  );
}

/** Ships the declarations that the entry points reach, once for each module system. */
function buildTypes(): void {
  rmSync(DECLARATIONS, { recursive: true, force: true });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
    stdio: "inherit",
  });
  const reached = new Set(Object.values(ENTRIES).map((source) => join(source.slice("src/".length))));
  for (const source of reached) {
    const file = source.replace(/\.ts$/, ".d.ts");
    const text = readFileSync(join(DECLARATIONS, file), "utf8").replace(/"(\.[^"]*)\.ts"/g, (_, path) => {
      reached.add(join(dirname(source), `${path}.ts`));
      return `"${path}.js"`;
    });
    for (const folder of ["esm", "node"]) write(join("dist", folder, "types", file), text);
  }
}

async function buildPlayground(): Promise<void> {
  // With any other value, Vite makes a page for debugging, which holds the paths of this machine.
  process.env.NODE_ENV = "production";
  const vite = await import("vite");
  await vite.build({ root: "playground", logLevel: "warn" });
}

const PARTS: Record<string, () => void | Promise<void>> = {
  cli: buildCli,
  library: buildLibrary,
  types: buildTypes,
  playground: buildPlayground,
};

const wanted = process.argv.slice(2);
write("dist/package.json", '{ "type": "commonjs" }');
for (const part of wanted.length > 0 ? wanted : Object.keys(PARTS)) await PARTS[part]();
