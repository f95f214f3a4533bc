import type { GroundBackend } from "../grounder/backend.ts";
import type { PartInstance } from "../grounder/types.ts";
import { inputError } from "../program/diagnostics.ts";
import { ALWAYS, ExternalValue } from "../program/ground-program.ts";
import { ObservedStep } from "../program/observer.ts";
import type { AtomLiteral } from "../program/rules.ts";
import type { SymbolId } from "../program/symbols.ts";
import { type Backend, CheckedBackend, type Observer, toProgramObserver } from "../session/backend.ts";
import {
  checkOptions,
  checkSearch,
  GROUNDING_CHECKS,
  LIMIT_CHECKS,
  type OptionChecks,
  PROPAGATOR_CHECKS,
  SEARCH_CHECKS,
  SOLVER_CHECKS,
  TASK_CHECKS,
} from "../session/check-options.ts";
import type { Job } from "../session/driver.ts";
import { PRESENT_STATES } from "../session/explain/present-state.ts";
import type { FrontEnd } from "../session/front-end.ts";
import { toSources } from "../session/inputs.ts";
import { namedAtoms, theoryAtomsFrom } from "../session/known-atoms.ts";
import { toStream } from "../session/model.ts";
import { ModelSource, makeDriver, type SolveJob } from "../session/model-source.ts";
import { CallProgress, Session } from "../session/session.ts";
import {
  type AspSymbol,
  checkName,
  describe,
  type FunctionSymbol,
  isAtom,
  type Value,
} from "../session/symbols.ts";
import type { TheoryAtom } from "../session/theory-atoms.ts";
import type {
  Facts,
  GroundingOptions,
  LimitOptions,
  Model,
  ModelStream,
  Program,
  PropagatorOptions,
  SearchOptions,
  SolveResult,
  Statistics,
  Summary,
  TaskOptions,
} from "../session/types.ts";
import type { SolverOptions } from "../solver/options.ts";
import { finish } from "../support/task.ts";

/** The options of a `Control`. Those of the search are the defaults of each solve call. */
export interface ControlOptions extends GroundingOptions, SolverOptions, PropagatorOptions, SearchOptions {
  /** Is told what the ground program has gained, at the end of each `ground` and before each search. */
  readonly observer?: Observer;
  /** Keep what `why`, `repair`, `whyAtom` and `verify` need to be asked about this object. */
  readonly explainable?: boolean;
}

/** The options of `Control.add`. */
export interface AddOptions extends TaskOptions {
  /** Where the statements before the first `#program` go. The default is `base`. */
  readonly part?: string;
  /** The names of that part's parameters. */
  readonly parameters?: readonly string[];
}

/** A program part to ground: its name, or its name and the values of its parameters. */
export type Part = string | readonly [name: string, parameters: readonly Value[]];

/** An atom, as a symbol or as text such as `"query(3)"`, and whether it is to hold. */
export type Assumption = readonly [atom: AspSymbol | string, holds: boolean];

/** The options of one solve call of a `Control`. */
export interface ControlSolveOptions extends SearchOptions, LimitOptions {
  /** They hold for this call only. */
  readonly assumptions?: readonly Assumption[];
}

/** How a solve call of a `Control` ended. */
export interface ControlSummary extends Summary {
  /** If there is no model: some of the assumptions that cannot hold together. It need not be minimal. */
  readonly core: readonly Assumption[];
}

/** How a solve call of a `Control` ended, and what it found. */
export interface ControlResult extends SolveResult, ControlSummary {}

/** The models of a solve call of a `Control`, as they are found. */
export interface ControlStream extends ModelStream<ControlSummary> {
  /** For the rest of this call, only models count in which one of these holds. It needs a single thread. */
  addClause(literals: readonly Assumption[]): void;
}

/** An atom that the grounder knows. */
export interface GroundAtom {
  readonly symbol: FunctionSymbol;
  readonly fact: boolean;
  readonly external: boolean;
}

const CONTROL_CHECKS: OptionChecks<ControlOptions> = {
  ...GROUNDING_CHECKS,
  ...SOLVER_CHECKS,
  ...PROPAGATOR_CHECKS,
  ...SEARCH_CHECKS,
  observer: ["an object", (value) => typeof value === "object" && value !== null],
  explainable: ["a boolean", (value) => typeof value === "boolean"],
};
const ADD_CHECKS: OptionChecks<AddOptions> = {
  ...TASK_CHECKS,
  part: ["a name", (value) => typeof value === "string"],
  parameters: ["an array of names", Array.isArray],
};
const CALL_CHECKS: OptionChecks<ControlSolveOptions> = {
  ...SEARCH_CHECKS,
  ...LIMIT_CHECKS,
  assumptions: ["an array of pairs [atom, boolean]", isLiteralList],
};

function isLiteralList(value: unknown): boolean {
  return Array.isArray(value) && value.every((pair) => Array.isArray(pair) && typeof pair[1] === "boolean");
}

/**
 * Multi-shot solving, after clingo's class of this name. The program grows step by step, and one solver keeps
 * what it has learned. Calls run one at a time: await each before the next.
 */
export class Control {
  /** Adds ground rules, costs and externals. */
  readonly backend: Backend;
  private readonly options: ControlOptions;
  private readonly session: Session;
  private readonly frontEnd: FrontEnd;
  private readonly source: ModelSource;
  private firstFacts: GroundingOptions["facts"];
  /** How far the observer has been told. */
  private observed: ObservedStep | undefined;
  /** How many theory atoms the program had at the last solve call. */
  private solvedTheoryAtoms = 0;
  private state: "idle" | "busy" | "broken" = "idle";

  constructor(options: ControlOptions = {}) {
    this.options = checkOptions(options, CONTROL_CHECKS);
    this.session = new Session(this.options, {
      ...(options.observer && { nameAtoms: true, hiddenFacts: true }),
      ...(options.explainable && { origins: true, keepSource: true }),
    });
    this.frontEnd = this.session.loader.startFrontEnd(false);
    this.source = new ModelSource(this.session, options.memoryLimit);
    this.firstFacts = options.facts;
    const open = (): GroundBackend => {
      this.requireIdle();
      return this.frontEnd.grounder.backend;
    };
    this.backend = new CheckedBackend(this.session.loader.program, open, (atom) => this.atomId(atom));
    PRESENT_STATES.set(this, async (question) => {
      if (!this.options.explainable)
        throw inputError(
          "this Control has not kept what explanations need",
          "Make it with the option explainable: true.",
        );
      if (this.options.propagators?.length)
        throw inputError("explanations cannot follow a propagator", "Ask about a Control that has none.");
      this.requireIdle();
      this.state = "busy";
      try {
        return await question({
          loader: this.session.loader,
          options: this.options,
          complete: () => this.completeProgram(),
        });
      } finally {
        this.state = "idle";
      }
    });
  }

  /** Parses program text. Nothing of it takes effect until its part is grounded, and nothing is kept if this fails. */
  async add(program: Program, options: AddOptions = {}): Promise<void> {
    const { part: name = "base", parameters = [] } = checkOptions(options, ADD_CHECKS);
    const part = { name: checkName(name), parameters: parameters.map(checkName) };
    await this.perform(this.frontEnd.addSources(toSources(program), part), options, "adding");
  }

  /** Adds facts, all or none. They take effect with the next `ground`, whatever its parts. */
  async addFacts(facts: Facts | readonly AspSymbol[], options: TaskOptions = {}): Promise<void> {
    checkOptions(options, TASK_CHECKS);
    checkOptions({ facts }, { facts: GROUNDING_CHECKS.facts });
    await this.perform(this.frontEnd.addFacts(facts ?? {}), options, "adding");
  }

  /** Grounds parts, by default `base`. If it fails or is aborted, this object cannot be used any further. */
  async ground(parts: readonly Part[] = ["base"], options: TaskOptions = {}): Promise<void> {
    checkOptions(options, TASK_CHECKS);
    options.signal?.throwIfAborted();
    if (!Array.isArray(parts)) throw inputError(`the parts are ${describe(parts)}`, PARTS_HINT);
    await this.perform(this.groundParts(parts.map((part) => this.instance(part))), options, "grounding");
  }

  /** Makes an external atom true or false, or with `null` leaves it to the search. One that is released or has a rule is left alone. */
  assignExternal(atom: AspSymbol | string, value: boolean | null): void {
    if (typeof value !== "boolean" && value !== null)
      throw inputError(`an external cannot be ${describe(value)}`, "Pass true, false or null.");
    const fixed = value ? ExternalValue.True : ExternalValue.False;
    if (this.setExternal(atom, value === null ? ExternalValue.Free : fixed)) return;
    const { grounder } = this.frontEnd;
    const id = this.atomId(atom);
    if (grounder.lookup(id) || grounder.cleanup.hasDropped(id)) return;
    throw inputError(
      `${this.session.loader.bridge.symbol(id)} is not an external atom`,
      "Declare it with #external and ground that part first.",
    );
  }

  /** Makes an external atom false for good. On any other atom it has no effect. */
  releaseExternal(atom: AspSymbol | string): void {
    this.setExternal(atom, ExternalValue.Release);
  }

  /** Solves what has been grounded so far. From then on, its atoms can get no new rule unless they are external. */
  async solve(options: ControlSolveOptions = {}): Promise<ControlResult> {
    const { search, merged, conclude } = this.prepare(options);
    this.state = "busy";
    try {
      return conclude(await this.source.collect(makeDriver(this.session, options), search, merged));
    } finally {
      this.state = "idle";
    }
  }

  /** Like `solve`, but yields each model as it is found, and finds all by default. */
  models(options: ControlSolveOptions = {}): ControlStream {
    const clauses: AtomLiteral[][] = [];
    const addClause = (literals: readonly Assumption[]): void => {
      if (this.session.call.request.clauses !== clauses || this.session.call.hasEnded)
        throw inputError(
          "this solve call is not at a model",
          "Add clauses from inside the loop over its models.",
        );
      if ((this.options.threads ?? 1) > 1)
        throw inputError(
          "a clause cannot be added while several threads search",
          "Leave out the option threads.",
        );
      if (!isLiteralList(literals))
        throw inputError(
          `a clause cannot be ${describe(literals)}`,
          "Pass an array of pairs [atom, boolean].",
        );
      clauses.push(
        literals.map((literal) => this.literal(literal)).filter((literal) => literal !== undefined),
      );
    };
    return Object.assign(toStream(this.stream(options, clauses)), { addClause });
  }

  /** The atoms that some rule or `#external` can make true, shown or not, optionally of one predicate. */
  atoms(name?: string, arity?: number): GroundAtom[] {
    return namedAtoms(this.session.loader, name, arity).map(({ symbol, literal, external }) => ({
      symbol,
      fact: literal === ALWAYS,
      external,
    }));
  }

  /** The theory atoms that were grounded since the last solve call. */
  theoryAtoms(): TheoryAtom[] {
    return theoryAtomsFrom(this.session.loader, this.solvedTheoryAtoms);
  }

  /** Ends the interpreters of its scripts, which otherwise keep their variables from one `ground` to the next. */
  endScripts(): void {
    this.requireIdle();
    this.frontEnd.endScripts();
  }

  /** Totals over all calls so far. */
  get statistics(): Statistics {
    return this.session.statistics();
  }

  private async *stream(
    options: ControlSolveOptions,
    clauses: AtomLiteral[][],
  ): AsyncGenerator<Model, ControlSummary> {
    const { search, merged, conclude } = this.prepare(options, 0, clauses);
    this.state = "busy";
    try {
      return conclude(yield* this.source.stream(makeDriver(this.session, options), search, merged));
    } finally {
      this.state = "idle";
    }
  }

  private prepare(
    given: ControlSolveOptions,
    defaultModels?: number,
    clauses?: AtomLiteral[][],
  ): {
    search: SolveJob;
    merged: ControlSolveOptions;
    conclude: <End extends Summary>(end: End) => End & ControlSummary;
  } {
    const own = Object.entries(checkOptions(given, CALL_CHECKS)).filter(([, value]) => value !== undefined);
    const options: ControlSolveOptions = { ...this.options, ...Object.fromEntries(own) };
    const { models = defaultModels } = options;
    const assumptions = options.assumptions?.slice() ?? [];
    const { session } = this;
    this.requireIdle();
    checkSearch(options);
    // An assumption that cannot hold gets a new atom, which has no rule.
    const literals = assumptions.map(
      (assumption) => this.literal(assumption) ?? session.loader.program.addAtom(),
    );
    this.frontEnd.grounder.endStep();
    this.solvedTheoryAtoms = session.loader.program.theory.count;
    const self = this;
    // The time may be up before the search starts, and then the last call must not answer for this one.
    session.call = new CallProgress({});
    return {
      *search(listener) {
        yield* self.completeProgram();
        self.tellObserver();
        self.options.observer?.endStep?.();
        yield* session.solve({ ...options, models }, listener, {
          assumptions: literals.filter(Boolean),
          clauses,
        });
      },
      merged: options,
      conclude: (end) => {
        const core = new Set(session.call.core);
        return { ...end, core: assumptions.filter((_, index) => core.has(literals[index])) };
      },
    };
  }

  /** Takes in what needs no `ground`: the atoms of the backend, and a `#show` of a predicate. */
  private *completeProgram(): Job {
    finish(this.frontEnd.grounder.updateOutputs());
    this.frontEnd.grounder.settleExternals();
    yield* this.session.keepExternals();
  }

  /** It does not pause, so that the observer never hears a statement twice, or not at all. */
  private tellObserver(): void {
    const { observer } = this.options;
    const { program, bridge } = this.session.loader;
    if (!observer) return;
    this.observed = new ObservedStep(program, this.observed);
    finish(this.observed.replay(toProgramObserver(observer, program, bridge)));
  }

  /** `ALWAYS` if it holds anyway, and nothing if it cannot hold. */
  private literal([atom, holds]: Assumption): AtomLiteral | undefined {
    const entry = this.frontEnd.grounder.lookup(this.atomId(atom));
    if (entry?.atom) return holds ? entry.atom : -entry.atom;
    return holds === (entry !== undefined) ? ALWAYS : undefined;
  }

  private atomId(atom: AspSymbol | string): SymbolId {
    const { bridge } = this.session.loader;
    const id = typeof atom === "string" ? this.frontEnd.grounder.parseTerm(atom) : bridge.id(atom);
    if (isAtom(bridge.symbol(id))) return id;
    throw inputError(
      `${bridge.symbol(id)} is not an atom`,
      'Pass a symbol such as fun("p", 1), or its text.',
    );
  }

  private setExternal(atom: AspSymbol | string, value: ExternalValue): boolean {
    this.requireIdle();
    return this.frontEnd.grounder.setExternal(this.atomId(atom), value);
  }

  private instance(part: Part): PartInstance {
    const [name, values]: readonly unknown[] = Array.isArray(part) ? part : [part, []];
    if (!Array.isArray(values))
      throw inputError(`the parameters of a part are ${describe(values)}`, PARTS_HINT);
    return { name: checkName(name), arguments: values.map((value) => this.session.loader.bridge.id(value)) };
  }

  private *groundParts(parts: readonly PartInstance[]): Job {
    this.session.loader.stopwatch.enter("grounding");
    if (this.firstFacts) yield* this.frontEnd.addFacts(this.firstFacts);
    this.firstFacts = undefined;
    yield* this.frontEnd.runScripts();
    yield* this.frontEnd.grounder.ground(parts);
    this.tellObserver();
  }

  private async perform(job: Job, options: TaskOptions, kind: "adding" | "grounding"): Promise<void> {
    const { stopwatch } = this.session.loader;
    this.requireIdle();
    this.state = "busy";
    stopwatch.enter("reading");
    const takeBack = kind === "adding" ? this.frontEnd.grounder.checkpoint() : undefined;
    try {
      await makeDriver(this.session, options).run(job);
      this.state = "idle";
    } catch (error) {
      takeBack?.();
      this.state = takeBack ? "idle" : "broken";
      if (!takeBack) this.frontEnd.endScripts();
      throw error;
    } finally {
      stopwatch.stop();
    }
  }

  private requireIdle(): void {
    if (this.state === "busy")
      throw inputError(
        "this Control is still busy",
        "Await its last call, or leave the loop over its models, first.",
      );
    if (this.state === "broken")
      throw inputError("this Control cannot go on after grounding failed or was aborted", "Make a new one.");
  }
}

const PARTS_HINT = 'Pass an array such as ["base", ["step", [1]]].';
