/**
 * What certificates cost. An argument is one instance: its files and options, with spaces between them.
 *
 *     npm run -s script -- bench-proofs [--limit=SECONDS] "encoding.lp a.lp" "encoding.lp b.lp -c n=3"
 *     npm run -s script -- bench-proofs [--limit=SECONDS] --list=instances.jsonl [--class=A,B] [--only=PART_OF_NAME]
 *
 * It solves each with `--proof`, checks the certificate, and solves it without, one process at a time, and prints a row.
 * Times are user CPU seconds of the whole process, grounding included, and each process has the limit on its CPU time.
 * The exit code is 1 if a run fails, or a certificate is rejected or shows the wrong result. It needs bash, and `dist/`.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";

/** A line of the list, in JSON. Its files are relative to the list. */
interface Instance {
  readonly name: string;
  readonly class: string;
  readonly files: readonly string[];
  readonly args: readonly string[];
  /** The result and the costs, if they are known. */
  readonly result?: keyof typeof VERDICTS;
  readonly cost?: readonly number[];
}

interface Timed {
  /** Null if the limit has ended the process. */
  readonly code: number | null;
  readonly seconds: number;
  readonly lines: readonly string[];
}

interface Measurement {
  readonly instance: Instance;
  readonly plain: Timed;
  readonly proving: Timed;
  readonly check: Timed | undefined;
  readonly megabytes: number | undefined;
}

type Verified = Measurement & { readonly check: Timed };

const VERDICTS = {
  UNSATISFIABLE: "VERIFIED: no answer set",
  SATISFIABLE: "VERIFIED: an answer set",
  "OPTIMUM FOUND": "VERIFIED: an optimum",
};
const SOLVED = [10, 20, 30];
/** What bash reports after SIGKILL and SIGXCPU. */
const OUT_OF_TIME = [137, 152];

const { values, positionals } = parseArgs({
  options: {
    limit: { type: "string", default: "60" },
    list: { type: "string" },
    class: { type: "string" },
    only: { type: "string", default: "" },
  },
  allowPositionals: true,
});
const limit = Number(values.limit);

function readList(path: string): Instance[] {
  const lines = readFileSync(path, "utf8").split("\n");
  return lines
    .filter((line) => line.trim() !== "")
    .map((line): Instance => JSON.parse(line))
    .filter(
      ({ name, class: own }) =>
        name.includes(values.only) && (values.class?.split(",").includes(own) ?? true),
    )
    .map((instance) => ({ ...instance, files: instance.files.map((file) => resolve(dirname(path), file)) }));
}

function timed(line: readonly string[]): Timed {
  const script = `ulimit -t ${limit}; "$@"; code=$?; times >&2; exit $code`;
  const command = ["-c", script, "-", process.execPath, "dist/cli.js", ...line];
  const { status, stdout, stderr, error } = spawnSync("bash", command, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status === null) throw error ?? new Error("a signal has ended the measurement");
  const [, minutes, seconds] = stderr.match(/(\d+)m([\d.]+)s \S+\n$/) ?? [];
  return {
    code: OUT_OF_TIME.includes(status) ? null : status,
    seconds: 60 * Number(minutes) + Number(seconds),
    lines: stdout.split("\n"),
  };
}

function measure(instance: Instance): Measurement {
  const folder = mkdtempSync(join(tmpdir(), "tandem-"));
  try {
    const proof = join(folder, "proof");
    const line = [...instance.files, ...instance.args];
    const proving = timed([...line, "-q", `--proof=${proof}`]);
    const check = SOLVED.includes(proving.code ?? 0) ? timed(["check-proof", proof, ...line]) : undefined;
    const megabytes = check && statSync(proof).size / 1e6;
    return { instance, proving, check, megabytes, plain: timed([...line, "-q"]) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What has gone wrong, other than running out of time. */
function faultOf({ instance: { result, cost }, plain, proving, check }: Measurement): string | undefined {
  for (const { code } of [proving, plain])
    if (code !== null && !SOLVED.includes(code)) return `solving ends with exit code ${code}`;
  if (!check || check.code === null) return undefined;
  if (check.code !== 0) return `checking ends with exit code ${check.code}. ${check.lines[0]}`;
  if (result && check.lines[0] !== VERDICTS[result]) return `${check.lines[0]}, and not ${result}`;
  if (cost && check.lines[2] !== `Optimization: ${cost.join(" ")}`)
    return `${check.lines[2]}, and not ${cost}`;
  return undefined;
}

const isVerified = (run: Measurement): run is Verified => run.check?.code === 0 && !faultOf(run);
const printRow = (...cells: readonly string[]): void => console.log(`| ${cells.join(" | ")} |`);
const cell = (run: Timed | undefined): string =>
  !run ? "" : run.code === null ? `> ${limit}` : run.seconds.toFixed(1);

function printHead(...titles: readonly string[]): void {
  printRow(...titles);
  console.log(`|${"---|".repeat(titles.length)}`);
}

function geometricMean(ratios: readonly number[]): string {
  const logarithm = ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0);
  return ratios.length === 0 ? "" : Math.exp(logarithm / ratios.length).toFixed(2);
}

function printSummary(title: string, runs: readonly Measurement[]): void {
  const verified = runs.filter(isVerified);
  const compared = verified.filter(({ plain }) => plain.code !== null);
  printRow(
    title,
    `${runs.length}`,
    `${runs.filter(({ plain }) => SOLVED.includes(plain.code ?? 0)).length}`,
    `${verified.length} (${Math.round((100 * verified.length) / runs.length)} %)`,
    `${verified.filter(({ proving, check }) => proving.seconds + check.seconds <= limit).length}`,
    geometricMean(compared.map(({ proving, plain }) => proving.seconds / plain.seconds)),
    geometricMean(verified.map(({ check, proving }) => check.seconds / proving.seconds)),
  );
}

const instances: Instance[] = [
  ...(values.list === undefined ? [] : readList(values.list)),
  ...positionals.map((name) => ({ name, class: "given", files: [], args: name.split(" ") })),
];
if (!Number.isInteger(limit) || limit < 1 || instances.length === 0) {
  console.error("Give at least one instance, and a limit in whole seconds. The top of this script says how.");
  process.exit(1);
}

const runs: Measurement[] = [];
printHead("Instance", "Class", "Plain", "With proof", "Check", "MB", "Verdict");
for (const instance of instances) {
  const run = measure(instance);
  const { plain, proving, check, megabytes } = run;
  const fault = faultOf(run);
  if (fault) process.exitCode = 1;
  const verdict = fault ? `FAULT: ${fault}` : (check?.lines[0] ?? "");
  printRow(
    instance.name,
    instance.class,
    ...[plain, proving, check].map(cell),
    megabytes?.toFixed(1) ?? "",
    verdict,
  );
  runs.push(run);
}

console.log(
  "\nThe ratios are geometric means over the verified instances, the first only over those solved both ways.\n",
);
printHead(
  "Class",
  "Instances",
  "Solved without a proof",
  "Solved and verified",
  `Both in ${limit} s together`,
  "Solving with a proof, against without",
  "Checking, against solving with a proof",
);
for (const title of new Set(instances.map((instance) => instance.class)))
  printSummary(
    title,
    runs.filter(({ instance }) => instance.class === title),
  );
printSummary("All", runs);
