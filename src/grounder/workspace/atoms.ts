import { ExternalValue } from "../../program/ground-program.ts";
import type { Atom } from "../../program/rules.ts";
import { formatSymbol } from "../../program/symbol-text.ts";
import { NO_SYMBOL } from "../../program/symbols.ts";
import { IntList, withRoom } from "../../support/lists.ts";
import type { Catalog } from "../store/catalog.ts";
import { AUXILIARY, type Predicate } from "../store/predicate.ts";
import { CERTAIN, IMPOSSIBLE, type LiteralStatus } from "../store/status.ts";
import { NO_ROW, TupleTable } from "../store/tuple-table.ts";
import { RuleRole } from "../types.ts";
import type { Connectives } from "./connectives.ts";
import type { Emitter } from "./emitter.ts";
import type { Tracer } from "./tracer.ts";

// The flags of an atom.
const EXTERNAL = 1;
/** It has neither a rule nor a declaration. */
const ASSUMED = 2;
/** An external that has got a rule in this step, and may get more. */
const THAWED = 4;
/** Shifted left by a value: this step has last declared the external with that value. */
const DECLARED = 8;
const ANY_DECLARED = 15 * DECLARED;
/** An external that was released in this step. Until the next solve call, it may still get rules. */
const RELEASED = 128;

const FOR_ONE_STEP = THAWED | ANY_DECLARED | RELEASED;

/** The flags of each atom. They take no room in a program whose atoms all come from rules. */
class AtomFlags {
  private flags = new Uint8Array(0);
  /** The atoms with a flag that ends with the step. */
  private readonly flaggedInStep = new IntList();

  /** Those of the given flags that the atom has. */
  of(atom: Atom, flags: number): number {
    return atom < this.flags.length ? this.flags[atom] & flags : 0;
  }

  add(atom: Atom, flag: number): void {
    this.flags = withRoom(this.flags, atom + 1);
    if (flag & FOR_ONE_STEP) this.flaggedInStep.push(atom);
    this.flags[atom] |= flag;
  }

  /** Removes the given flags, and returns those that the atom had. */
  take(atom: Atom, flags: number): number {
    const had = this.of(atom, flags);
    if (had !== 0) this.flags[atom] ^= had;
    return had;
  }

  /** The atoms with a flag that ends with the step. */
  having(flag: number): Set<Atom> {
    return new Set(this.flaggedInStep.view().filter((atom) => this.of(atom, flag) !== 0));
  }

  endStep(): void {
    while (this.flaggedInStep.size > 0) this.take(this.flaggedInStep.pop(), FOR_ONE_STEP);
  }
}

export interface AtomSettings {
  readonly keepFacts: boolean;
  readonly nameAtoms: boolean;
}

/**
 * Adds rows to predicates and gives them their atoms in the ground program. A fact gets no atom, unless it
 * had one before it was known to be a fact. Arguments are given in place, as for a `TupleTable`.
 */
export class AtomRegistry {
  /** Rows of the user's predicates. */
  count = 0;
  /** Watched predicates that have got new rows. */
  readonly grown: Predicate[] = [];
  /** Atoms up to this one belong to earlier steps. */
  private frozen = 0;
  private readonly flags = new AtomFlags();
  private readonly reserving: Predicate[] = [];
  private readonly noBody = new IntList();

  constructor(
    private readonly catalog: Catalog,
    private readonly emitter: Emitter,
    private readonly connectives: Connectives,
    private readonly tracer: Tracer,
    private readonly settings: AtomSettings,
  ) {}

  /** Adds the normal rule for an atom, and returns its row. */
  derive(
    predicate: Predicate,
    source: Int32Array,
    base: number,
    picks: Int32Array,
    body: IntList,
    certain: boolean,
  ): number {
    const row = predicate.table.insert(source, base, picks);
    const keepFacts = this.settings.keepFacts;
    let status = predicate.status(row);
    if (status === IMPOSSIBLE) {
      status = this.admit(predicate, row, certain, keepFacts || !certain);
    } else if (status & CERTAIN) {
      if (!keepFacts || status >> 1 <= this.frozen) return row;
    } else {
      this.claim(predicate, row);
      if (certain) {
        predicate.makeCertain(row);
        predicate.upgrades?.push(row);
      }
    }
    if (status !== CERTAIN)
      this.emitter.normal(
        status >> 1,
        body,
        predicate.name === AUXILIARY ? RuleRole.Auxiliary : RuleRole.Rule,
      );
    return row;
  }

  addFact(predicate: Predicate, source: Int32Array, base: number): number {
    return this.derive(predicate, source, base, this.catalog.inOrder, this.noBody, true);
  }

  /** The row of an atom that is about to stand in a choice or disjunction. */
  define(predicate: Predicate, source: Int32Array, base: number, picks: Int32Array): number {
    const row = predicate.table.insert(source, base, picks);
    const status = predicate.status(row);
    if (status === IMPOSSIBLE) this.admit(predicate, row, false, true);
    else if ((status & CERTAIN) === 0) this.claim(predicate, row);
    return row;
  }

  /** The row of an atom that counts as derivable from now on, whether or not a rule comes. */
  assume(predicate: Predicate, source: Int32Array, base: number, picks: Int32Array): number {
    const row = predicate.table.insert(source, base, picks);
    if (predicate.status(row) === IMPOSSIBLE)
      this.flags.add(this.admit(predicate, row, false, true) >> 1, ASSUMED);
    return row;
  }

  /** As `assume`, for an atom without a symbol. */
  assumeUnnamed(): Atom {
    const atom = this.emitter.program.addAtom();
    this.flags.add(atom, ASSUMED);
    return atom;
  }

  /** Adds a row whose status is decided elsewhere. */
  addRow(predicate: Predicate, source: Int32Array, picks: Int32Array, status: LiteralStatus): void {
    predicate.open(predicate.table.append(source, 0, picks), status);
    this.announce(predicate);
  }

  /** The status of an atom in a body. If it is `open`, rules of this step may still derive it. */
  statusOf(predicate: Predicate, source: Int32Array, picks: Int32Array, open: boolean): LiteralStatus {
    const row = predicate.table.find(source, 0, picks);
    if (row !== NO_ROW) return predicate.status(row);
    return open ? this.reserve(predicate, source, 0, picks) : IMPOSSIBLE;
  }

  /** Whether an atom is a fact that need not, or must not, stand in another head. */
  isSettled(status: LiteralStatus): boolean {
    return (status & CERTAIN) !== 0 && !(this.settings.keepFacts && this.isCurrent(status >> 1));
  }

  /** The status of an atom that has no row yet, but may get one in this step. */
  reserve(predicate: Predicate, source: Int32Array, base: number, picks: Int32Array): LiteralStatus {
    if (!predicate.reserved) {
      predicate.reserved = new TupleTable(predicate.memory, predicate.arity, 1);
      this.reserving.push(predicate);
    }
    const reserved = predicate.reserved;
    const row = reserved.insert(source, base, picks);
    if (reserved.payload(row, 0) === 0) reserved.setPayload(row, 0, this.newAtom(predicate, reserved, row));
    return reserved.payload(row, 0) << 1;
  }

  /** The status of `not atom`, or of `not not atom`, from that of the atom. */
  negate(status: LiteralStatus, twice: boolean): LiteralStatus {
    if (status === IMPOSSIBLE) return twice ? IMPOSSIBLE : CERTAIN;
    if (status & CERTAIN) return twice ? CERTAIN : IMPOSSIBLE;
    return twice ? this.connectives.not(-(status >> 1)) << 1 : -status;
  }

  /** False if this step has declared the atom with another value before. */
  declareExternal(
    predicate: Predicate,
    source: Int32Array,
    picks: Int32Array,
    value: ExternalValue,
  ): boolean {
    const row = this.assume(predicate, source, 0, picks);
    const atom = predicate.status(row) >> 1;
    if (predicate.status(row) & CERTAIN || !this.makeExternal(atom, value)) return true;
    this.nameIfThawed(predicate, row);
    const earlier = this.flags.take(atom, ANY_DECLARED);
    this.flags.add(atom, DECLARED << value);
    return earlier === 0 || earlier === DECLARED << value;
  }

  /** False if it is too late for that. An atom with rules of this step is declared too, as they may all be useless. */
  makeExternal(atom: Atom, value: ExternalValue): boolean {
    const isAssumed = this.flags.take(atom, ASSUMED) !== 0;
    if (atom > this.frozen && !this.flags.of(atom, EXTERNAL | RELEASED))
      this.flags.add(atom, isAssumed ? EXTERNAL : THAWED);
    if (!this.flags.of(atom, EXTERNAL | THAWED)) return false;
    if (value === ExternalValue.Release && this.flags.take(atom, EXTERNAL)) this.flags.add(atom, RELEASED);
    this.emitter.program.addExternal(atom, value);
    return true;
  }

  /** For an atom that the ground program has as an external already. */
  markExternal(atom: Atom): void {
    this.flags.add(atom, EXTERNAL);
  }

  takesRules(atom: Atom): boolean {
    return atom > this.frozen || this.flags.of(atom, EXTERNAL | RELEASED | THAWED) !== 0;
  }

  /** An atom that exists already is about to get a rule. */
  claimAtom(atom: Atom): void {
    if (this.flags.take(atom, ASSUMED | EXTERNAL | RELEASED) & ~ASSUMED) this.flags.add(atom, THAWED);
  }

  isExternal(atom: Atom): boolean {
    return this.flags.of(atom, EXTERNAL) !== 0;
  }

  /** Whether rules of this step may decide the atom. */
  isCurrent(atom: Atom): boolean {
    return atom > this.frozen ? !this.isExternal(atom) : this.flags.of(atom, THAWED) !== 0;
  }

  /** What is still only reserved is false for good. If a later step derives it, that is a new atom. */
  dropReservations(): void {
    for (const predicate of this.reserving.splice(0)) {
      predicate.reserved?.release();
      predicate.reserved = undefined;
    }
  }

  /** Releases the externals that a compound rule has ended. */
  settleExternals(): void {
    this.emitter.compoundRules.release(this.flags.having(THAWED));
  }

  endStep(): void {
    this.settleExternals();
    this.frozen = this.emitter.program.atomCount;
    this.flags.endStep();
    this.dropReservations();
  }

  /** Gives a new row its status, with the atom that was reserved for it if there is one. */
  private admit(predicate: Predicate, row: number, certain: boolean, needsAtom: boolean): LiteralStatus {
    const { table, reserved } = predicate;
    let atom = 0;
    if (reserved !== undefined) {
      const reservation = reserved.find(table.rows, row * table.stride, this.catalog.inOrder);
      if (reservation !== NO_ROW) atom = reserved.payload(reservation, 0);
    }
    if (atom === 0 && needsAtom) atom = this.newAtom(predicate, table, row);
    const status = (atom << 1) | (certain ? CERTAIN : 0);
    predicate.open(row, status);
    if (predicate.name !== AUXILIARY) this.count++;
    this.announce(predicate);
    return status;
  }

  private announce(predicate: Predicate): void {
    if (!predicate.watched) return;
    predicate.watched = false;
    this.grown.push(predicate);
  }

  private newAtom({ name, arity, negated }: Predicate, table: TupleTable, row: number): Atom {
    const program = this.emitter.program;
    if (!this.settings.nameAtoms || name === AUXILIARY) return program.addAtom(NO_SYMBOL);
    return program.addAtom(program.symbols.function(name, table.rows, row * table.stride, arity, negated));
  }

  /** If its rules prove useless, the row of such an atom has to be found again. */
  private nameIfThawed(predicate: Predicate, row: number): void {
    const atom = predicate.status(row) >> 1;
    if (this.flags.of(atom, THAWED))
      this.emitter.program.atomSymbols.items[atom] = this.catalog.symbol(predicate, row);
  }

  private claim(predicate: Predicate, row: number): void {
    const atom = predicate.status(row) >> 1;
    if (this.takesRules(atom)) {
      this.claimAtom(atom);
      this.nameIfThawed(predicate, row);
      return;
    }
    const text = formatSymbol(this.emitter.program.symbols, this.catalog.symbol(predicate, row));
    throw this.tracer.error(
      `redefinition of ${text}, which an earlier step has already defined`,
      "All rules for an atom must be grounded before the same solve call. Give the atom an argument for the step, or declare it #external first.",
    );
  }
}
