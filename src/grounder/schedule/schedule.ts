import { inSlices, type Task } from "../../support/task.ts";
import type { Reference } from "../body/items.ts";
import { Stage } from "../join/goals.ts";
import { Agenda } from "../store/collections.ts";
import { AUXILIARY, type Predicate } from "../store/predicate.ts";
import type { CompiledStatement, Unit } from "../units/unit.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type GroundingOrder, stageOf } from "./dependencies.ts";
import type { GroundRuleEvaluator } from "./ground-rules.ts";

/** What a unit takes on the engine's heap, and what each of its atoms adds. */
const UNIT_BYTES = 4000;
const ATOM_BYTES = 1000;

function asUnit(task: Task): Unit {
  return { advance: () => task.next().done === true };
}

/**
 * Grounds one component after another, each until nothing new is derived. Its members are started in order. After
 * that, a predicate that has grown puts its recursive readers on the agenda, and wakes the ground rules that wait for it.
 */
export class Schedule {
  private time = 0;
  /** The place in the order's members of the next one to start. */
  private next = 0;
  /** The rest is about the current component, whose units are numbered from 0. */
  private readonly started: { readonly statement: CompiledStatement; readonly unit: Unit; rounds: number }[] =
    [];
  private readonly readersByPredicate = new Map<Predicate, RecursiveReaders>();
  private readonly agenda = new Agenda();
  /** What a pause has interrupted, or is to run next. */
  private running: Unit | undefined = undefined;
  private derivesForGroundRules = false;
  private unitBytes = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly statements: readonly CompiledStatement[],
    private readonly groundRules: GroundRuleEvaluator,
    private readonly order: GroundingOrder,
  ) {}

  *run(): Task {
    const { workspace, readersByPredicate } = this;
    while (this.time < this.order.starts.length - 1) {
      while (!this.advance()) yield;
      for (const { statement, unit } of this.started.splice(0)) {
        this.enter(statement);
        if (unit.finish) yield* unit.finish();
      }
      for (const predicate of readersByPredicate.keys()) predicate.watched = false;
      if (readersByPredicate.size > 0) readersByPredicate.clear();
      workspace.holdObjects(-this.unitBytes);
      this.unitBytes = 0;
      this.derivesForGroundRules = false;
      this.time++;
    }
    workspace.tracer.leave();
    workspace.emitter.compoundRules.isActive = false;
  }

  /** Works until a component with units has reached its fixpoint, or the last one has. False for a pause. */
  private advance(): boolean {
    const { groundRules, started } = this;
    const { starts, members } = this.order;
    const { meter, atoms } = this.workspace;
    const firstGroundRule = this.statements.length;
    while (meter.left > 0) {
      if (this.running !== undefined) {
        if (!this.running.advance()) return false;
        this.running = undefined;
      } else if (this.next < starts[this.time + 1]) {
        const member = members[this.next++];
        if (member < firstGroundRule) this.start(member);
        else if (member < firstGroundRule + groundRules.ruleCount) {
          if (started.length > 0) this.deriveForGroundRules();
          this.runGroundRule(member - firstGroundRule);
        }
      } else if (groundRules.woken.size > 0) this.runGroundRule(groundRules.woken.pop());
      else if (started.length === 0 && this.time + 2 < starts.length) this.time++;
      else if (atoms.grown.length > 0) this.announce(atoms.grown.pop() as Predicate);
      else if (!this.runNext()) return true;
    }
    return false;
  }

  private runGroundRule(rule: number): void {
    this.workspace.emitter.compoundRules.isActive = false;
    this.groundRules.run(rule, this.order.readiness, this.time);
  }

  private start(member: number): void {
    const { workspace } = this;
    const statement = this.statements[member];
    const { reads, derives } = statement;
    const bytes = UNIT_BYTES + ATOM_BYTES * (reads.length + derives.length);
    this.enter(statement);
    this.unitBytes += bytes;
    workspace.holdObjects(bytes);
    workspace.meter.spend(200 + 50 * reads.length + derives.length);
    this.stageReads(member);
    this.agenda.add(this.started.length);
    this.started.push({ statement, unit: statement.createUnit(), rounds: 0 });
  }

  /** Tells each atom that the statement reads whether its predicate can still grow. */
  private stageReads(member: number): void {
    const { readiness, firstReads } = this.order;
    for (const [i, reference] of this.statements[member].reads.entries()) {
      reference.stage = stageOf(reference, readiness[firstReads[member] + i], this.time);
      if (reference.predicate.name !== AUXILIARY) this.workspace.tracer.reads(reference.predicate);
      if (reference.stage === Stage.Recursive)
        this.readersOf(reference.predicate).add(this.started.length, reference);
    }
  }

  private runNext(): boolean {
    const next = this.agenda.take();
    if (next < 0) return false;
    const entry = this.started[next];
    this.enter(entry.statement);
    this.workspace.meter.spend(8);
    this.workspace.requireRounds(++entry.rounds);
    this.running = entry.unit;
    return true;
  }

  private enter({ scope: { place, isCompound } }: CompiledStatement): void {
    this.workspace.emitter.compoundRules.isActive = isCompound;
    this.workspace.tracer.enter(place.source, place.start, place.end);
  }

  /** A component's units come before its ground rules, so all of them have been started. */
  private deriveForGroundRules(): void {
    if (this.derivesForGroundRules) return;
    this.derivesForGroundRules = true;
    for (const { statement } of this.started)
      for (const { predicate } of statement.derives)
        if (predicate.name !== AUXILIARY) this.readersOf(predicate).includesGroundRules = true;
  }

  private readersOf(predicate: Predicate): RecursiveReaders {
    const readers = this.readersByPredicate.get(predicate) ?? new RecursiveReaders(predicate);
    this.readersByPredicate.set(predicate, readers);
    predicate.watched = true;
    return readers;
  }

  private announce(predicate: Predicate): void {
    const readers = this.readersByPredicate.get(predicate) as RecursiveReaders;
    predicate.watched = true;
    if (readers.includesGroundRules) this.running = asUnit(this.announceToGroundRules(predicate, readers));
    else readers.wake(this.agenda);
  }

  private *announceToGroundRules(predicate: Predicate, readers: RecursiveReaders): Task {
    yield* inSlices(readers.announced, predicate.table.size, (from, to) => {
      for (let row = from; row < to; row++) this.groundRules.notify(predicate, row);
    });
    readers.wake(this.agenda);
  }
}

/** Beyond so many readers, a new row only wakes those whose constant it has. */
const FEW_READERS = 16;

/** The units of a component that read a predicate recursively. */
class RecursiveReaders {
  /** Whether ground rules may be waiting for what units derive. */
  includesGroundRules = false;
  /** The rows below this have been announced. */
  announced: number;
  /** The readers that any new row wakes. */
  private readonly general: number[] = [];
  /** The other readers, by the column of their first constant and then by that constant. */
  private readonly particular = new Map<number, Map<number, number[]>>();

  constructor(private readonly predicate: Predicate) {
    this.announced = predicate.table.size;
  }

  add(unit: number, { arguments: terms }: Reference): void {
    const column = terms.findIndex(({ kind }) => kind === "value");
    const term = terms.at(column);
    if (this.general.length < FEW_READERS || term?.kind !== "value") {
      this.general.push(unit);
      return;
    }
    const bySymbol = this.particular.get(column) ?? new Map<number, number[]>();
    const units = bySymbol.get(term.symbol) ?? [];
    units.push(unit);
    this.particular.set(column, bySymbol.set(term.symbol, units));
  }

  /** Puts the units that the new rows may concern on the agenda. */
  wake(agenda: Agenda): void {
    const { general, particular } = this;
    const { rows, stride, size } = this.predicate.table;
    for (let i = 0; i < general.length; i++) agenda.add(general[i]);
    if (particular.size > 0) {
      for (const [column, bySymbol] of particular) {
        const symbols = new Set<number>();
        for (let row = this.announced; row < size; row++) symbols.add(rows[row * stride + column]);
        for (const symbol of symbols) for (const unit of bySymbol.get(symbol) ?? []) agenda.add(unit);
      }
    }
    this.announced = size;
  }
}
