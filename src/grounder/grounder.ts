import { isFunction } from "../language/arithmetic.ts";
import { CRITERIA, withCriteria } from "../language/normal/criteria.ts";
import type { NormalRule } from "../language/normal/normal.ts";
import type { GroundRules } from "../language/syntax/ground-rules.ts";
import type { ScriptBlock } from "../language/syntax/parser.ts";
import type { Source } from "../language/syntax/source.ts";
import { type Diagnostic, inputError } from "../program/diagnostics.ts";
import type { ExternalValue, GroundProgram } from "../program/ground-program.ts";
import type { SymbolId } from "../program/symbols.ts";
import { finish, type Task } from "../support/task.ts";
import { GroundBackend } from "./backend.ts";
import { StepCompiler } from "./compile/step-compiler.ts";
import { UndefinedAtomCheck } from "./compile/undefined-atoms.ts";
import { quoteSymbol } from "./join/faults.ts";
import { BASE, Parts } from "./parts.ts";
import { StatementDependencies } from "./schedule/dependencies.ts";
import { GroundRuleEvaluator } from "./schedule/ground-rules.ts";
import { Schedule } from "./schedule/schedule.ts";
import type { Predicate } from "./store/predicate.ts";
import { CERTAIN } from "./store/status.ts";
import { NO_ROW } from "./store/tuple-table.ts";
import type {
  AtomEntry,
  GrounderOptions,
  GroundingProgress,
  IncludeRequest,
  KeptSource,
  PartInstance,
  RuleOrigin,
  RuleProfile,
  Signature,
  SourceText,
} from "./types.ts";
import { Cleanup } from "./workspace/cleanup.ts";
import { Outputs } from "./workspace/outputs.ts";
import { sizesOf } from "./workspace/theory-registry.ts";
import { Workspace } from "./workspace/workspace.ts";

/** What any section counts for, so that a program of many short ones pauses too. */
const SECTION_WORK = 500;

/**
 * Grounds programs into a `GroundProgram`, in one step or in several. After `ground` has thrown or has been
 * abandoned, only the notices, the progress and the profile may be read.
 *
 * In a step, `compile/` turns rules into statements, and `schedule/` orders those, and the rules that are ground
 * already, by component. When its turn comes, a statement becomes one of the `units/`. A unit takes its literals
 * apart in `body/`, runs them as a `join/` over the relations of `store/`, and writes through the `workspace/`.
 * Each of these folders imports only those that come after it in: schedule, compile, units, body, join, workspace, store.
 */
export class Grounder {
  /** Empty without the option `keepSource`. */
  readonly source: KeptSource;
  readonly backend: GroundBackend;
  readonly cleanup: Cleanup;
  private readonly workspace: Workspace;
  private readonly parts: Parts;
  private readonly outputs: Outputs;
  private readonly undefinedAtoms: UndefinedAtomCheck;
  private readonly facts: SymbolId[] = [];

  constructor(program: GroundProgram, options: GrounderOptions = {}) {
    this.source = { rules: [], groundRules: [], facts: [], functions: options.functions };
    this.workspace = new Workspace(program, options);
    this.parts = new Parts(
      program.symbols,
      this.workspace.notices,
      options.constants ?? [],
      options.checkHeap,
      options.keepScripts,
    );
    this.outputs = new Outputs(this.workspace);
    this.cleanup = new Cleanup(this.workspace, this.outputs);
    this.backend = new GroundBackend(this.workspace, this.cleanup);
    this.undefinedAtoms = new UndefinedAtomCheck(this.workspace);
  }

  /** Whether `#include <incmode>.` was seen. */
  get incremental(): boolean {
    return this.parts.incremental;
  }

  /** Whether there is a query. Its instances are then the only outputs. */
  get hasQuery(): boolean {
    return this.parts.hasQuery;
  }

  /** Parses a text, and returns the files that it includes, for the caller to add in turn. */
  add(source: SourceText): Task<IncludeRequest[]> {
    return this.parts.add(source);
  }

  /** The scripts that were added since the last call, for the caller to run before it grounds. */
  takeScripts(): ScriptBlock[] {
    return this.parts.scripts.splice(0);
  }

  /** They are grounded by the next call of `ground`, whatever its parts. */
  addFacts(symbols: Iterable<SymbolId>): void {
    const { symbols: table, catalog } = this.workspace;
    for (const symbol of symbols) {
      if (!isFunction(table, symbol) || table.nameText(table.functionName(symbol)) === "")
        throw inputError(
          `${quoteSymbol(table, symbol)} cannot be a fact`,
          "A fact is a constant or a function, such as p(1).",
        );
      catalog.of(symbol).hasHead = true;
      this.facts.push(symbol);
      if (this.workspace.options.keepSource) this.source.facts.push(symbol);
    }
  }

  /** Gives a function that takes back the texts and facts that are added from now on, if none was grounded. */
  checkpoint(): () => void {
    const restoreParts = this.parts.checkpoint();
    const factCount = this.facts.length;
    return () => {
      restoreParts();
      this.facts.length = factCount;
    };
  }

  /** Finds the errors and notices, in all parts, that need no grounding. */
  check(): Task {
    return this.metered(this.inspect());
  }

  ground(parts?: readonly PartInstance[]): Task {
    const { asWritten = false, keepAnswers } = this.workspace.options;
    const base = { name: BASE.name, arguments: [] };
    const hasExternals = (): boolean =>
      this.parts
        .sectionsOf(base)
        .some(({ block }) => block.rules.some(({ head }) => head.kind === "external"));
    this.workspace.asWritten = asWritten && !(keepAnswers && (parts || hasExternals()));
    return this.metered(this.groundParts(parts ?? [base]));
  }

  /** Shows what needs no `ground`: the atoms of the backend, and the predicates of a `#show` that was only added. */
  *updateOutputs(): Task {
    if (!this.backend.hasNewAtoms && this.parts.directives.length === 0) return;
    this.backend.hasNewAtoms = false;
    yield* this.cleanup.run();
    yield* this.applyDirectives();
    yield* this.outputs.flush();
  }

  /** Makes the externals what they would be after `endStep`, for a program that is read before. */
  settleExternals(): void {
    this.workspace.atoms.settleExternals();
  }

  /** To be called before each solve: the atoms so far may get no more rules, unless they are external. */
  endStep(): void {
    this.workspace.endStep();
  }

  takeNotices(): Diagnostic[] {
    return this.workspace.notices.take();
  }

  constant(name: string): SymbolId | undefined {
    return finish(this.parts.constants()).value(this.workspace.symbols.name(name));
  }

  parseTerm(text: string): SymbolId {
    return this.parts.parseTerm(text);
  }

  /** Undefined if no rule can derive the atom. */
  lookup(symbol: SymbolId): AtomEntry | undefined {
    const { symbols, catalog } = this.workspace;
    if (!isFunction(symbols, symbol)) return undefined;
    const predicate = catalog.find(
      symbols.functionName(symbol),
      symbols.arity(symbol),
      symbols.isNegated(symbol),
    );
    const row = predicate?.table.find(symbols.data, symbols.argumentStart(symbol), catalog.inOrder) ?? NO_ROW;
    return predicate && row !== NO_ROW ? this.entry(predicate, row) : undefined;
  }

  *atoms(signature?: Signature): Iterable<AtomEntry> {
    const { symbols, catalog } = this.workspace;
    const only = signature && catalog.find(symbols.name(signature.name), signature.arity, signature.negated);
    for (const predicate of signature ? (only ? [only] : []) : catalog.all)
      for (let row = 0; row < predicate.table.size; row++) yield this.entry(predicate, row);
  }

  /** Whether answer sets show the atoms of this atom's predicate. */
  shows(atom: SymbolId): boolean {
    const { symbols, catalog } = this.workspace;
    return this.outputs.shows(
      catalog.find(symbols.functionName(atom), symbols.arity(atom), symbols.isNegated(atom)),
    );
  }

  /** The predicates whose atoms answer sets show. Undefined if they show all. */
  shownSignatures(): Signature[] | undefined {
    return this.outputs.shownPredicates?.map((predicate) => this.workspace.catalog.signature(predicate));
  }

  signatures(): Signature[] {
    const catalog = this.workspace.catalog;
    return catalog.all.map((predicate) => catalog.signature(predicate));
  }

  /** Assigns or releases an external. As in clingo, that declares an atom of this step. False if it has no effect. */
  setExternal(symbol: SymbolId, value: ExternalValue): boolean {
    const { atoms, program } = this.workspace;
    const entry = this.lookup(symbol);
    if (!entry || entry.fact) return false;
    program.atomSymbols.items[entry.atom] = symbol;
    return atoms.makeExternal(entry.atom, value);
  }

  progress(): GroundingProgress {
    const { atoms, program, bytes, tracer } = this.workspace;
    const range = tracer.range();
    return { atoms: atoms.count, rules: program.rules.count, bytes, ...(range && { range }) };
  }

  /** Needs the option `origins`. For a clash, the one binding is named `atom` and holds the positive atom. */
  origin(rule: number): RuleOrigin {
    return this.workspace.tracer.origin(rule);
  }

  /** Needs the option `profile`. Facts without variables are not listed. */
  profile(): RuleProfile[] {
    const { tracer, catalog } = this.workspace;
    tracer.settle();
    return tracer.accounts.map(({ predicates, ...costs }) => ({
      ...costs,
      predicates: [...predicates].map((one) => ({ signature: catalog.signature(one), size: one.table.size })),
    }));
  }

  private entry(predicate: Predicate, row: number): AtomEntry {
    const { catalog, atoms } = this.workspace;
    const status = predicate.status(row);
    const atom = status >> 1;
    return {
      symbol: catalog.symbol(predicate, row),
      atom,
      fact: (status & CERTAIN) !== 0,
      external: atoms.isExternal(atom),
    };
  }

  /** Refills the meter and checks the memory at each pause. */
  private *metered(task: Task): Task {
    const workspace = this.workspace;
    try {
      while (!task.next().done) {
        workspace.requireMemory(0);
        workspace.meter.refill();
        yield;
      }
    } catch (error) {
      if (error instanceof RangeError && /allocation failed|maximum size exceeded/i.test(error.message))
        throw workspace.tooLarge();
      throw error;
    }
  }

  private *groundParts(instances: readonly PartInstance[]): Task {
    const { workspace, outputs } = this;
    const { atoms, catalog, symbols, meter, tracer } = workspace;
    const compiler = new StepCompiler(workspace, outputs);
    const groundRules = new GroundRuleEvaluator(workspace);
    const sizes = sizesOf(workspace.program);
    yield* this.cleanup.run();
    outputs.hasQuery = this.hasQuery;
    for (const [source, rules] of yield* this.compile(instances, compiler))
      yield* groundRules.load(source, rules);
    tracer.leave();
    for (const fact of this.facts.splice(0)) {
      atoms.addFact(catalog.of(fact), symbols.data, symbols.argumentStart(fact));
      if (meter.spend(5)) yield;
    }
    for (const atom of compiler.assumed) {
      atoms.assume(catalog.of(atom), symbols.data, symbols.argumentStart(atom), catalog.inOrder);
      if (meter.spend(5)) yield;
    }
    yield* this.inspect();
    if (workspace.options.singleShot) this.parts.dropSections();

    if (outputs.showsAll) workspace.shownBefore = atoms.count;
    const order = yield* new StatementDependencies(symbols, meter, compiler.statements, groundRules).order();
    yield* new Schedule(workspace, compiler.statements, groundRules, order).run();
    workspace.shownBefore = undefined;
    if (workspace.options.singleShot) atoms.dropReservations();
    yield* outputs.flush();
    yield* workspace.flushTheoryAtoms(sizes);
    workspace.scratch.bytes = 0;
    workspace.holdObjects(-compiler.bytes);
    if (workspace.options.singleShot) for (const predicate of catalog.all) predicate.compact();
  }

  /** Hands the rules of the parts to the compiler, and returns those that are ground already. */
  private *compile(
    instances: readonly PartInstance[],
    compiler: StepCompiler,
  ): Task<[Source, GroundRules][]> {
    const { parts, undefinedAtoms } = this;
    const groundRules: [Source, GroundRules][] = [];
    const kept = this.workspace.options.keepSource ? this.source : undefined;
    const done = new Set<string>();
    for (const instance of instances) {
      if (done.size === done.add(JSON.stringify([instance.name, instance.arguments])).size) continue;
      for (const section of parts.sectionsOf(instance)) {
        if (this.workspace.meter.spend(SECTION_WORK)) yield;
        const emit = (written: NormalRule): undefined => {
          const rule = this.rewrite(written);
          undefinedAtoms.noteRule(rule);
          compiler.add(rule);
          kept?.rules.push(rule);
        };
        const rules = yield* parts.normalise(section, instance.arguments, emit, false);
        undefinedAtoms.noteGrounded(section.block.source, rules);
        groundRules.push([section.block.source, rules]);
        kept?.groundRules.push([section.block.source, rules]);
      }
    }
    yield* this.inspectSections();
    return [...groundRules, ...compiler.groundRules];
  }

  private rewrite(rule: NormalRule): NormalRule {
    const { options, symbols } = this.workspace;
    return options.rewriteMinimize ? withCriteria(rule, symbols) : rule;
  }

  /** Applies the directives about signatures, and reports the atoms that no rule derives. */
  private *inspect(): Task {
    yield* this.inspectSections();
    yield* this.applyDirectives();
    yield* this.undefinedAtoms.report();
  }

  private *applyDirectives(): Task {
    const { parts, undefinedAtoms, outputs } = this;
    for (const directive of parts.directives.splice(0)) {
      if (this.workspace.meter.spend(5)) yield;
      if (directive.kind === "show-nothing") outputs.show();
      if (!("signature" in directive)) continue;
      const { name, arity, negated } = directive.signature;
      const predicate = this.workspace.catalog.get(name, arity, negated);
      if (directive.kind === "defined") predicate.hasHead = true;
      else if (directive.kind === "project-signature") outputs.project(predicate);
      else {
        outputs.show(predicate);
        undefinedAtoms.noteShown(predicate, directive);
      }
    }
    const { options, catalog, symbols } = this.workspace;
    if (options.rewriteMinimize && !outputs.showsAll)
      outputs.show(catalog.get(symbols.name(CRITERIA), 3, false));
  }

  /** Looks at the parts that have not been grounded, with 1 for each parameter, and throws all errors so far. */
  private *inspectSections(): Task {
    const { parts, undefinedAtoms } = this;
    yield* parts.constants();
    parts.theories();
    const one = this.workspace.symbols.number(1);
    for (const section of parts.sectionsToInspect()) {
      if (this.workspace.meter.spend(SECTION_WORK)) yield;
      const values = section.part.parameters.map(() => one);
      const rules = yield* parts.normalise(
        section,
        values,
        (rule) => void undefinedAtoms.noteRule(this.rewrite(rule)),
        values.length > 0,
      );
      yield* undefinedAtoms.noteInspected(section.block.source, rules);
    }
    parts.throwErrors();
  }
}
