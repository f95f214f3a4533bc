import { closeSync, fstatSync, ftruncateSync, openSync, readSync, statSync, writeSync } from "node:fs";
import type { Settings } from "../clingo/settings.ts";
import { inputError, type TandemError } from "../program/diagnostics.ts";
import { FORMAT_NAME } from "../proof/checker.ts";
import { checkCertificate, dimacsAtoms, type ProofResult } from "../session/check-proof.ts";
import type { Job } from "../session/driver.ts";
import type { Engine } from "../session/engine.ts";
import { UNSTARTED } from "../session/session.ts";
import { settingsOf } from "../solver/make-solver.ts";
import { isAuto } from "../solver/options.ts";
import { Prover } from "../solver/proving/prover.ts";
import type { ProofSink } from "../solver/proving/writer.ts";
import type { SolveRequest, SolveRun } from "../solver/types.ts";
import { type Command, VerdictCode } from "./command.ts";
import { Files } from "./files.ts";
import { JSON_VERSION, jsonLines, wantsJson, writeLines } from "./lines.ts";
import { Run } from "./run.ts";
import type { solveCommand } from "./solve-command.ts";
import type { Terminal } from "./terminal.ts";

/** How an earlier certificate starts, in either format. */
const CERTIFICATE_START = new RegExp(`^(${FORMAT_NAME} |(d )?(-?[1-9]\\d* )*(0\\n|-?\\d*$))`);

/** The file of `--proof`. */
class ProofFile implements ProofSink {
  private readonly descriptor: number;
  /** Where the next bytes go, or `null` in a pipe or a device. */
  private position: number | null;

  constructor(private readonly path: string) {
    if (path === "-")
      throw inputError(
        "--proof cannot write to standard output, which has the answer",
        "Give it a file or a named pipe.",
      );
    if (this.attempt(() => holdsOtherData(path)))
      throw inputError(
        `'${path}' exists and is no certificate`,
        "Give --proof another file, or remove that one.",
      );
    this.descriptor = this.attempt(() => openSync(path, "w"));
    this.position = fstatSync(this.descriptor).isFile() ? 0 : null;
  }

  write(bytes: Uint8Array): void {
    for (let sent = 0; sent < bytes.length; ) {
      const size = this.attempt(() =>
        writeSync(this.descriptor, bytes, sent, bytes.length - sent, this.position),
      );
      sent += size;
      if (this.position !== null) this.position += size;
    }
  }

  clear(): boolean {
    if (this.position === null) return false;
    this.attempt(() => ftruncateSync(this.descriptor));
    this.position = 0;
    return true;
  }

  close(): void {
    this.attempt(() => closeSync(this.descriptor));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw inputError(`cannot write the proof to '${this.path}': ${(error as Error).message}`);
    }
  }
}

/** A slip such as `--proof a.lp b.lp` must not cost a program. */
function holdsOtherData(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const descriptor = openSync(path, "r");
  const start = Buffer.alloc(256);
  const size = readSync(descriptor, start);
  closeSync(descriptor);
  return !CERTIFICATE_START.test(start.toString("latin1", 0, size));
}

function refusal(what: string): TandemError {
  return inputError(
    `--proof does not work with ${what}`,
    "A proof is of one answer set, of the optimum, or that there is none, found by the default solver on one thread.",
  );
}

/** The options that ask for something else than a certificate shows, each with whether it is given. */
function otherQuestions({ options }: Settings): Record<string, boolean> {
  const { enumMode = "auto", optMode = "opt", theory = "auto" } = options;
  return {
    "a theory": theory !== "auto" || options.minimizeVariable !== undefined,
    "supported models": options.supportedModels === true,
    [`--enum-mode=${enumMode}`]: enumMode !== "auto",
    [`--opt-mode=${optMode}`]: optMode !== "opt",
    "a bound on the costs": options.optBound !== undefined,
    "--best": options.best !== undefined,
  };
}

function refuseOptions(settings: Settings): void {
  const { options, groundFormat } = settings;
  const refused: Record<string, boolean> = {
    threads: (options.threads ?? 1) > 1,
    "another solver": !isAuto(options),
    ...otherQuestions(settings),
    "--opt-stop or --opt-gap": options.optStop !== undefined || options.optGap !== undefined,
    "--opt-strategy=usc": options.optStrategy === "usc",
    "--project": (options.project ?? "no") !== "no",
    "a mode that only grounds": groundFormat !== undefined,
  };
  for (const [what, isGiven] of Object.entries(refused)) if (isGiven) throw refusal(what);
}

/**
 * `tandem --proof=FILE`: solves as usual, and leaves either a whole certificate or an empty file. It is handed `solve`,
 * as an import would cut the bundle into one more file for every start to load.
 */
export async function proveCommand(
  path: string,
  settings: Settings,
  terminal: Terminal,
  solve: typeof solveCommand,
): Promise<number> {
  refuseOptions(settings);
  const file = new ProofFile(path);
  let prover: Prover | undefined;
  const engineFor = ({ session }: Run): Engine => ({
    solve(request: SolveRequest): SolveRun {
      const { loader, extensions } = session;
      if (prover || loader.grounder?.incremental) throw refusal("a program of several steps");
      if (loader.grounder?.hasQuery) throw refusal("a query");
      if (extensions.theory) throw refusal("a theory");
      if (extensions.propagators.length > 0) throw refusal("propagators");
      prover = new Prover(loader.program, file, settingsOf(settings.options), dimacsAtoms(loader));
      return prover.solve(request);
    },
    statistics: () => prover?.statistics() ?? UNSTARTED,
  });
  let isComplete = false;
  try {
    const code = await solve(settings, terminal, (run) => {
      run.session.solver = engineFor(run);
    });
    isComplete = prover?.claim !== undefined;
    if (!isComplete)
      terminal.report([{ severity: "warning", message: `the run has left no proof in '${path}'` }]);
    return code;
  } finally {
    if (!isComplete) file.clear();
    file.close();
  }
}

function describeResult(result: ProofResult): string[] {
  if (!result.verified) return [`NOT VERIFIED: line ${result.line}: ${result.reason}`];
  const { status, atoms, costs } = result;
  if (status === "unsatisfiable") return ["VERIFIED: no answer set"];
  const lines = [`VERIFIED: ${status === "optimal" ? "an optimum" : "an answer set"}`, atoms.join(" ")];
  return costs.length > 0 ? [...lines, `Optimization: ${costs.join(" ")}`] : lines;
}

/** `tandem check-proof PROOF FILES`. */
export const checkProofCommand: Command = {
  run(settings: Settings, terminal: Terminal): Promise<number> {
    const path = settings.files.shift();
    if (path === undefined) throw inputError("check-proof takes a certificate, and then the program's files");
    if (path === "-" && (settings.files.length === 0 || settings.files.includes("-")))
      throw inputError("the certificate and the program cannot both come from standard input");
    // The verdict would be read as the answer to that question.
    for (const [what, isGiven] of Object.entries(otherQuestions(settings)))
      if (isGiven)
        throw inputError(
          `check-proof does not work with ${what}`,
          "A certificate shows one answer set, the optimum, or that there is none.",
        );
    const [{ content }] = new Files().inputs([path]);
    const run = new Run(settings, terminal);
    function* job(): Job<number> {
      if (typeof content !== "function") throw new TypeError("the command line reads every file as a stream");
      const stream = content();
      try {
        const result = yield* checkCertificate(run.session, run.inputs, stream);
        const lines = wantsJson(settings)
          ? jsonLines({ version: JSON_VERSION, ...result })
          : describeResult(result);
        yield* writeLines(settings, terminal, lines);
        return result.verified ? VerdictCode.Yes : VerdictCode.No;
      } finally {
        stream.close();
      }
    }
    return run.driveToCode(job(), VerdictCode.Undecided);
  },
};
