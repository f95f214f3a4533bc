import type { Task } from "../../support/task.ts";
import type { Clauses } from "../clauses.ts";
import type { SearchState } from "../state.ts";
import { Probing } from "./probing.ts";
import { Reduction } from "./reduction.ts";
import { RootSimplification } from "./root-simplification.ts";

/**
 * Whenever enough clauses have been learned, one round of probing, reduction and root simplification.
 * A round pauses on level 0, and the search may be used in any way before it goes on.
 */
export class Inprocessing {
  readonly probing: Probing;
  private readonly reduction: Reduction;
  private readonly rootSimplification: RootSimplification;
  private round: Task | undefined = undefined;

  constructor(
    private readonly search: SearchState,
    clauses: Clauses,
  ) {
    this.probing = new Probing(search);
    this.reduction = new Reduction(search, clauses);
    this.rootSimplification = new RootSimplification(search, clauses);
  }

  get isUnderWay(): boolean {
    return this.round !== undefined;
  }

  isDue(): boolean {
    return this.reduction.isDue();
  }

  /** An assumption block is costly to decide again, so only root simplification is worth leaving one for. */
  start(hasAssumptionBlock: boolean): void {
    this.round = this.runRound(hasAssumptionBlock);
    this.advance();
  }

  resume(): void {
    if (this.search.settle()) this.advance();
  }

  /** A round would go on from level 0, so whoever needs the trail or the clauses to stay as they are must cancel it. */
  cancel(): void {
    this.round = undefined;
  }

  private advance(): void {
    if (this.round?.next().done) this.round = undefined;
  }

  private *runRound(hasAssumptionBlock: boolean): Task {
    const { search } = this;
    if (search.tuning.probeEffort > 0 && !hasAssumptionBlock && search.settle()) yield* this.probing.run();
    this.reduction.run();
    if (this.rootSimplification.isDue() && search.settle()) {
      yield;
      this.rootSimplification.run();
    }
  }
}
