import { signedVariables } from "../formats/formula-reader.ts";
import { formatSymbol } from "../program/symbol-text.ts";
import type { Answer } from "../session/answers.ts";
import type { CallProgress, Listener, Session } from "../session/session.ts";
import type { Statistics } from "../session/types.ts";
import type { ModelView } from "../solver/types.ts";
import type { Task } from "../support/task.ts";
import { Throttle } from "../support/turns.ts";
import {
  type Bounds,
  makeReport,
  type Report,
  reportsCostAsClingcon,
  type Summary,
  summariseCall,
} from "./report.ts";
import { OutputFormat, Print, type Settings } from "./settings.ts";

/** Stands for an atom that is not printed. */
const HIDDEN = "";

/** An answer as it is printed. `--quiet` may leave out its atoms, or its costs and consequences. */
export interface Printout {
  readonly number: number;
  readonly seconds: number;
  /** Each from `Printer.atom`. For a formula, the signed variables. */
  readonly atoms: readonly string[] | undefined;
  /** The values of the theory csp, and the cost of its `&minimize`. Those of dl are among the atoms. */
  readonly assignment?: readonly (readonly [name: string, value: number])[];
  readonly assignmentCost?: number;
  readonly costs: readonly number[] | undefined;
  readonly consequences: Answer["consequences"];
}

/** The assignment as the atoms that clingcon puts in JSON. */
export function assignmentAtoms({ assignment = [], assignmentCost }: Printout): string[] {
  const atoms = assignment.map(([name, value]) => `__csp(${name},${value})`);
  return assignmentCost === undefined ? atoms : [...atoms, `__csp_cost("${assignmentCost}")`];
}

/** One of clingo's output formats. */
export interface Printer {
  /** The printed form of an atom. It is asked for once. */
  atom(text: string): string;
  callStarted(seconds: number, call: CallProgress): void;
  answer(printout: Printout): void;
  lowerBound?(seconds: number, bounds: Bounds): void;
  callEnded(seconds: number): void;
  /** That of the call that ended last. */
  callSummary(summary: Summary): void;
}

/** A format of the command's whole output. */
export interface ReportPrinter extends Printer {
  /** Prints what comes before the first call, unless that was done. */
  begin(): void;
  end(report: Report, statistics: Statistics | undefined): void;
}

/** Decides, as clingo does, which answers of a session are printed, and keeps the times for the summary. */
export class Reporter implements Listener {
  private readonly texts: (string | undefined)[] = [];
  private quiet = { models: Print.All, costs: Print.All };
  /** The last answer, if it is not printed in full yet. */
  private held: { readonly answer: Answer; readonly seconds: number } | undefined;
  private callStart: number | undefined;
  private lastModel = 0;
  private throttle = new Throttle();
  /** The last lower bound that was printed in this call. */
  private printedBound = "";
  private readonly times = { Solve: 0, Model: 0, Unsat: 0 };
  /** The times as they were when the call before this one ended. */
  private earlierTimes: Report["Time"] = { Total: 0, Solve: 0, Model: 0, Unsat: 0, CPU: 0 };
  private lastSummary: Summary | undefined;

  constructor(
    private readonly session: Session,
    private readonly settings: Settings,
    private readonly printer: Printer,
    private readonly start: number = performance.now(),
    private readonly cpuSeconds: () => number = () => 0,
  ) {}

  /** Known once the call has started. */
  get countsOnly(): boolean {
    return this.quiet.models === Print.None;
  }

  callStarted(call: CallProgress): void {
    const { outputFormat, quiet } = this.settings;
    // Only the last estimate answers a query.
    const lastOnly = outputFormat === OutputFormat.Competition || this.session.loader.grounder?.hasQuery;
    const level = outputFormat === OutputFormat.None ? Print.None : lastOnly ? Print.Last : Print.All;
    // The convention of the pseudo-Boolean competitions is every cost, but only the last model.
    const isPseudoBoolean =
      outputFormat === OutputFormat.Text && this.session.loader.reader?.format === "opb";
    this.quiet = (level !== Print.None && quiet) || {
      models: isPseudoBoolean ? Print.Last : level,
      costs: level,
    };
    this.printedBound = "";
    this.callStart = this.lastModel = this.seconds();
    this.throttle = new Throttle();
    this.printer.callStarted(this.callStart, call);
  }

  model(view: ModelView, call: CallProgress): Task | undefined {
    const { models, costs } = this.quiet;
    const rated = view.costs.length > 0 || view.consequences !== undefined;
    const needed = rated ? Math.min(models, costs) : models;
    // The clock costs as much as finding a simple model.
    if (needed === Print.None && !this.throttle.isDue()) return undefined;
    const seconds = this.seconds();
    this.lastModel = seconds;
    if (call.models === 1) this.times.Model += seconds - (this.callStart ?? 0);
    if (needed === Print.None) return undefined;
    this.held = { answer: this.session.answers.take(view), seconds };
    // Each of the cheapest models counts as a last one, as does each model of optN that is known to be optimal.
    const isFinal = call.listsCheapest || (view.optimal && call.request.optMode === "optN");
    const level = isFinal && !view.consequences ? Print.Last : Print.All;
    return needed <= level ? this.print(level) : undefined;
  }

  /** To be called at pauses. As in clingo, only core-guided search reports its lower bounds as it goes. */
  printLowerBound(): void {
    const { call, solver } = this.session;
    if (this.callStart === undefined || call.request.optStrategy !== "usc" || this.quiet.costs !== Print.All)
      return;
    const Lower = [...(solver?.statistics().lowerBound ?? [])];
    if (call.optimal || Lower.every((bound) => bound === 0) || String(Lower) === this.printedBound) return;
    this.printedBound = String(Lower);
    this.printer.lowerBound?.(this.seconds(), { Lower, Upper: [...call.costs] });
  }

  /** Also closes a call that was dropped. */
  *callEnded(): Task {
    if (this.callStart === undefined) return;
    const end = this.seconds();
    try {
      if (this.held) yield* this.print(Print.Last);
    } catch (error) {
      this.closeCall(end);
      throw error;
    }
    this.closeCall(end);
  }

  private closeCall(end: number): void {
    this.times.Solve += end - (this.callStart ?? end);
    if (this.session.call.exhausted) this.times.Unsat += end - this.lastModel;
    this.callStart = undefined;
    this.printer.callEnded(end);
    const { quiet, options } = this.settings;
    if (!quiet || quiet.calls === Print.None) return;
    const totals = this.totalTimes();
    const times = { ...totals };
    for (const key of Object.keys(times) as (keyof typeof times)[]) times[key] -= this.earlierTimes[key];
    this.earlierTimes = totals;
    const summary = summariseCall(this.session, times, options.threads ?? 1);
    if (quiet.calls === Print.All) this.printer.callSummary(summary);
    else this.lastSummary = summary;
  }

  /** Prints what was held back for the end, and gives the summary of the run. */
  report(stopped: "time" | "interrupt" | undefined): Report {
    if (this.lastSummary) this.printer.callSummary(this.lastSummary);
    return makeReport(this.session, stopped, this.totalTimes(), this.settings.options.threads ?? 1);
  }

  private totalTimes(): Report["Time"] {
    return { Total: this.seconds(), ...this.times, CPU: this.cpuSeconds() };
  }

  private *print(level: Print): Task {
    if (!this.held) return;
    const { answer, seconds } = this.held;
    const { models, costs } = this.quiet;
    const withCosts = costs <= level;
    const atoms = models <= level ? yield* this.atoms(answer) : undefined;
    const rated = answer.costs.length > 0 || answer.consequences !== undefined;
    const printedAgain = level === Print.All && (models === Print.Last || (rated && costs === Print.Last));
    if (!printedAgain) this.held = undefined;
    const values = atoms && answer.assignment && this.session.answers.namedValues(answer.assignment);
    const isLinear = answer.assignment?.theory === "csp";
    if (values && !isLinear)
      for (const [name, value] of values) atoms.push(this.printer.atom(`dl(${name},${value})`));
    const shownCosts = withCosts && answer.costs.length > 0 ? answer.costs : undefined;
    const asClingcon = reportsCostAsClingcon(this.session);
    this.printer.answer({
      number: answer.number,
      seconds,
      atoms,
      assignment: isLinear ? values : undefined,
      assignmentCost: asClingcon ? shownCosts?.[0] : undefined,
      costs: asClingcon ? undefined : shownCosts,
      // The call has the same estimate, or at its end the exact count.
      consequences: withCosts ? this.session.call.consequences : undefined,
    });
  }

  private *atoms(answer: Answer): Task<string[]> {
    const { answers, loader } = this.session;
    const { symbols, outputs } = loader.program;
    const variableCount = loader.reader?.variableCount;
    if (variableCount !== undefined) {
      const variables = Int32Array.from(answer.rows, (row) =>
        symbols.numberValue(outputs.symbols.items[row]),
      );
      // A variable that is no consequence need not be false.
      return Array.from(
        answer.consequences ? variables.sort() : signedVariables(variables, variableCount),
        String,
      );
    }
    const { hidesAuxiliary } = this.settings;
    const atoms = yield* answers.convert(answer, this.texts, (id) => {
      const text = formatSymbol(symbols, id);
      return hidesAuxiliary && text.startsWith("_") ? HIDDEN : this.printer.atom(text);
    });
    return hidesAuxiliary ? atoms.filter((atom) => atom !== HIDDEN) : atoms;
  }

  private seconds(): number {
    return (performance.now() - this.start) / 1000;
  }
}
