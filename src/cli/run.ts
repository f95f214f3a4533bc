import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { tuningNotices } from "../clingo/options.ts";
import type { Settings } from "../clingo/settings.ts";
import { TextWriter } from "../formats/text-writer.ts";
import { inputError } from "../program/diagnostics.ts";
import type { GroundProgram } from "../program/ground-program.ts";
import { Driver, type Job, wait } from "../session/driver.ts";
import { isReported } from "../session/front-end.ts";
import type { Input } from "../session/inputs.ts";
import type { LoadSettings } from "../session/loader.ts";
import { Session } from "../session/session.ts";
import { callbackError } from "../session/term-functions.ts";
import type { TermFunction } from "../session/types.ts";
import type { Task } from "../support/task.ts";
import { tuneCompiler } from "./compiler.ts";
import { Files } from "./files.ts";
import { importModule } from "./import-module.ts";
import { checkHeap, defaultMemoryLimit, MemoryWatch } from "./memory.ts";
import type { Terminal } from "./terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** What every command does with the usual files and options: a session, under the limits and Ctrl-C. */
export class Run {
  /** A command that loads the program again puts its new session here. */
  session: Session;
  readonly options: ConstructorParameters<typeof Session>[0];
  inputs: readonly Input[];
  readonly driver: Driver;
  /** Called at each pause, before the output is flushed. */
  onPause: (() => void) | undefined;
  private readonly functions: Record<string, TermFunction> = Object.create(null);
  private catchesSignals = false;

  /** `grounding` is what the command needs of the grounder, such as `origins`. */
  constructor(
    readonly settings: Settings,
    private readonly terminal: Terminal,
    grounding: LoadSettings = {},
  ) {
    const { options, loading, debugPrefixes } = settings;
    const files = new Files();
    this.inputs = files.inputs(settings.files);
    terminal.report([
      ...tuningNotices(settings),
      ...files.notices.filter(({ code = "" }) => isReported(options, code)),
    ]);
    this.options = {
      ...options,
      memoryLimit: options.memoryLimit ?? defaultMemoryLimit(),
      include: files.include,
      functions: this.functions,
    };
    this.session = new Session(this.options, {
      checkHeap,
      ...loading,
      ...(debugPrefixes.length > 0 && {
        ...settings.preservedFacts,
        ...debugSettings(debugPrefixes, terminal),
      }),
      ...grounding,
    });
    const memory = new MemoryWatch(options.memoryLimit);
    const onPause = (seconds: number): void => {
      const { session } = this;
      tuneCompiler();
      this.onPause?.();
      if (session.loader.stopwatch.phase === "solving" && !session.loader.incremental) this.catchSignals();
      terminal.out.flush();
      memory.check(seconds, session.loader.stopwatch.phase === "grounding");
      // While nothing has been read, a person may be typing the program.
      if (session.loader.grounder || session.loader.reader?.format)
        terminal.showProgress(seconds, () => session.progress(seconds));
    };
    this.driver = new Driver({ timeLimit: options.timeLimit, onPause });
  }

  /** Gives `undefined` if the time limit or a signal ended the job, and `driver.stopped` then says which. */
  async drive<Result>(job: Job<Result>): Promise<Result | undefined> {
    // A handler cannot run while a script loops, so a signal must end the process for as long as one may be called.
    if (!this.options.scripts) this.catchSignals();
    try {
      await this.driver.run(this.loadFunctions());
      return await this.driver.run(job);
    } finally {
      this.terminal.eraseLine();
      this.reportNotices();
    }
  }

  /** Drives a job that gives an exit code. If the time limit or a signal ends it, the code is `whenStopped`. */
  async driveToCode(job: Job<number>, whenStopped: number): Promise<number> {
    const code = await this.drive(job);
    if (code !== undefined) return code;
    const cause = this.driver.stopped === "time" ? "the time limit is up" : "interrupted";
    this.terminal.report([{ severity: "error", message: `${cause} before the command was done` }]);
    return whenStopped;
  }

  reportNotices(): void {
    this.terminal.report(this.session.loader.takeNotices());
  }

  private catchSignals(): void {
    if (this.catchesSignals) return;
    this.catchesSignals = true;
    // A second signal finds no handler, and ends the process.
    for (const signal of SIGNALS) process.once(signal, () => this.driver.interrupt());
  }

  private *loadFunctions(): Job {
    for (const path of this.settings.functionModules.splice(0)) {
      if (!existsSync(path))
        throw inputError(`cannot read '${path}': no such file`, "--functions takes a JavaScript module.");
      try {
        const exported = yield* wait(importModule(resolve(path)));
        // The exports of a CommonJS module arrive as its default export.
        Object.assign(this.functions, exported.default, exported);
      } catch (error) {
        throw callbackError(`cannot load '${path}'`, error);
      }
    }
  }
}

/** What makes the loader print each step of the ground program as comments. */
function debugSettings(prefixes: readonly string[], { err }: Terminal): LoadSettings {
  let writer: TextWriter | undefined;
  function* inspectStep(program: GroundProgram): Task {
    writer ??= new TextWriter(program);
    for (const piece of writer.step()) {
      for (const line of piece.split("\n").slice(0, -1))
        for (const prefix of prefixes) err.write(`${prefix}${line}\n`);
      err.flush();
      yield;
    }
  }
  return { nameAtoms: true, hiddenFacts: true, inspectStep };
}
