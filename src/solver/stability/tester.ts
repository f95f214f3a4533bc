import { Search, SearchStatus } from "../../search/search.ts";
import type { Trail } from "../../search/trail.ts";
import type { Tuning } from "../../search/tuning.ts";
import { IntList } from "../../support/lists.ts";
import type { Task } from "../../support/task.ts";
import type { SolverTuning } from "../tuning.ts";
import type { Component } from "./component.ts";
import { SoftAssumptions, SoftBudget } from "./soft-assumptions.ts";
import { Witness } from "./witness.ts";

/** Most checks are short, and each has other assumptions, so there is no trail worth aiming at. */
const TESTER_TUNING: Partial<Tuning> = {
  restarts: "calm",
  targetPhases: false,
  rephaseInterval: 0,
  // A sum also gives many reasons in a row of easy checks, all of which its halves would slow down.
  splitAfter: 300,
};

/** In conflicts. Only a longer check saves its phases. */
const SHORT_CHECK = 200;

/** The incremental search for a smaller model within one component. It keeps what it learns. */
export class Tester {
  readonly search: Search;
  readonly witness: Witness;
  /** The work of the latest check so far. It starts as a fraction so that V8 stores it as a double from the first. */
  checkWork = 0.5;
  private readonly soft: SoftAssumptions;
  /** Building the witness, or later simplifying it. */
  private preparation: Task | undefined;
  private isSimplified = false;
  private readonly assumed = new IntList();
  private isPaused = false;
  /** Whether the current check has soft assumptions. */
  private isSoft = false;
  private readonly softBudget: SoftBudget;
  /** The input that was last found unassigned. It is looked at first. */
  private lastOpen = 0;

  constructor(
    component: Component,
    private readonly candidate: Trail,
    private readonly tuning: SolverTuning,
  ) {
    this.search = new Search({ ...TESTER_TUNING, ...tuning.tester });
    this.soft = new SoftAssumptions(this.search);
    this.softBudget = new SoftBudget(tuning.softShare);
    this.witness = new Witness(component, candidate, this.search);
    this.preparation = this.witness.build();
  }

  /** Does a slice of what has to come before a check. Returns true once nothing is left. */
  prepare(): boolean {
    const { counters, footprint } = this.search;
    if (!this.preparation && !this.isSimplified && counters.work > this.tuning.simplifyAfter * footprint) {
      this.isSimplified = true;
      this.isPaused = false;
      this.preparation = this.witness.simplify();
    }
    if (this.preparation?.next().done) this.preparation = undefined;
    return !this.preparation;
  }

  /** Whether the candidate has assigned all that the component depends on. */
  hasAllInputs(): boolean {
    const { values } = this.candidate;
    const { items, size } = this.witness.inputs;
    for (let tried = 0; tried < size; tried++) {
      if (values[items[this.lastOpen]] === 0) return false;
      this.lastOpen = this.lastOpen + 1 === size ? 0 : this.lastOpen + 1;
    }
    return true;
  }

  /** Checks the present candidate, or goes on with that. */
  run(budget: number, isPartial: boolean): SearchStatus {
    const { search } = this;
    const before = search.counters.work;
    if (!this.isPaused) this.isSoft = !isPartial && this.softBudget.isDue();
    this.assumeCandidate();
    const status = search.run(budget);
    if (!isPartial) this.softBudget.noteWork(this.isSoft, search.counters.work - before);
    this.checkWork += search.counters.work - before;
    this.isPaused = status === SearchStatus.Paused;
    return status;
  }

  /** After a check that has passed: literals of the generator under which there is no smaller model. */
  core(): Int32Array {
    const switches = this.search.core().view();
    return switches.filter((on) => (on & 1) === 0).map((on) => this.witness.inputOf(on));
  }

  /** The last check gave a nogood of this size. */
  noteNogood(size: number): void {
    this.softBudget.noteNogood(this.isSoft, size);
  }

  /** Sets the switches, unless a paused search has them set so already. */
  private assumeCandidate(): void {
    const { search, assumed, witness, isSoft } = this;
    const { values, levels } = this.candidate;
    const { inputs, switches } = witness;
    const before = assumed.size;
    const items = assumed.clear().reserve(inputs.size);
    const soft = this.soft.switches.clear();
    let isSame = this.isPaused;
    for (let i = 0; i < inputs.size; i++) {
      const on = switches.items[i];
      const isOff = values[inputs.items[i]] < 0;
      if (isOff && isSoft && witness.turnsOnRule(on)) soft.push(on);
      else {
        const literal = isOff ? on ^ 1 : on;
        isSame &&= items[assumed.size] === literal;
        items[assumed.size++] = literal;
      }
    }
    search.counters.work += inputs.size >> 2;
    // The later a literal was assigned, the more it is worth leaving out of the nogood.
    const levelOf = (on: number): number => levels[witness.inputOf(on) >> 1];
    if (soft.size > 1) soft.view().sort((a, b) => levelOf(b) - levelOf(a));
    if (isSame && assumed.size === before) return;
    this.checkWork = 0;
    search.assumeTogether(assumed);
    // From all false, the smaller model comes out small, which leaves the nogood the most to choose from.
    search.phases.startAfresh(SHORT_CHECK);
    this.soft.start(this.tuning.softConflicts);
  }
}
