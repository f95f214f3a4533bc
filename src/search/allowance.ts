import type { Counters } from "./interfaces.ts";

/** Tells a propagator when to stop short. Once it has said so, the search's work has reached the limit. */
export class Allowance {
  private limit = 0.5;
  private uncounted = 0;

  constructor(private readonly counters: Counters) {}

  renew(workLimit: number): void {
    this.limit = workLimit;
    this.uncounted = 0;
  }

  /** Counts work that was done, and returns whether more may follow. */
  spend(work: number): boolean {
    this.counters.work += work;
    return this.take(0);
  }

  /** As `spend`, for work that other steps pay for on average. It is counted only if it reaches the limit. */
  take(work: number): boolean {
    const { counters } = this;
    this.uncounted += work;
    if (counters.work + this.uncounted < this.limit) return true;
    counters.work = Math.max(counters.work, this.limit);
    return false;
  }
}
