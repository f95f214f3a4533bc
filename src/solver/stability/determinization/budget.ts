import type { Trail } from "../../../search/trail.ts";
import type { IntList } from "../../../support/lists.ts";
import type { SolverTuning } from "../../tuning.ts";

/** Plain checks get nowhere while their nogoods have so many literals, and this share of the size of the first ones. */
const LONG_NOGOOD = 16;
const STAGNANT_SIZE = 0.95;
/** That is judged once, as nogoods grow again later in any search. It is revoked if they shrink to this share. */
const RECOVERED_SIZE = 0.5;
/** So many of them must also be typical. */
const TYPICAL_SHARE = 0.75;
/** A nogood is typical if its size is within this share of the last one's. */
const STEADY_SIZE = 0.04;
/**
 * It must also span many decision levels, or one for every few literals. Otherwise the rest of the program ties the inputs
 * together: there are far fewer candidates than its size suggests, and the critic's examples are seldom among them.
 */
const MANY_LEVELS = 32;
const LITERALS_PER_LEVEL = 3;
/** What is left of the share while plain checks get somewhere. */
const IDLE_FACTOR = 0.05;
/** For each rule of the component: the work that is granted at once, if they get nowhere at the start. */
const HEAD_START = 1000;
/** Setting up for so many rules costs as much as running the code for the first time. */
const RULES_PER_START = 5000;

/**
 * How much work the determinization of one component gets. Where plain checks make progress, their nogoods get
 * shorter, or vary. Where the smaller model is a function of the candidate, the typical one names all of its inputs.
 */
export class DeterminizationBudget {
  /** The work that it may do before the plain checks go on. */
  credit = 0;
  private failures = 0;
  private isStuck = true;
  /** The mean size of the first nogoods, a running mean of the latest, and the size of the last. */
  private firstSize = 0;
  private recentSize = 0;
  private lastSize = 0;
  /** Between the first nogoods and the judgement: the typical ones, less their least share of all. */
  private typicalSurplus = 0;

  constructor(
    private readonly tuning: SolverTuning,
    private readonly ruleCount: number,
  ) {}

  /** While plain checks get somewhere, it saves up until its small share pays for all of the set-up. */
  get mayStart(): boolean {
    const price = this.tuning.determinizePrice * (1 + this.ruleCount / RULES_PER_START);
    return this.credit > (this.isStuck ? 0 : price);
  }

  /** Takes a failed check's nogood, and the work of both layers on that candidate. */
  noteFailure(nogood: IntList, candidate: Trail, work: number): void {
    const { determinizeAfter, determinizeShare } = this.tuning;
    const { size } = nogood;
    const failures = ++this.failures;
    if (2 * failures <= determinizeAfter + 1) this.firstSize += (size - this.firstSize) / failures;
    else if (failures <= determinizeAfter)
      this.typicalSurplus += Number(this.isTypical(nogood, candidate)) - TYPICAL_SHARE;
    this.recentSize += (size - this.recentSize) / Math.min(failures, 8);
    this.lastSize = size;
    if (determinizeAfter === 0 || failures < determinizeAfter) return;
    const isFirst = failures === determinizeAfter;
    const longSize = this.firstSize * (isFirst ? STAGNANT_SIZE : RECOVERED_SIZE);
    this.isStuck &&= this.typicalSurplus >= 0 && this.recentSize >= Math.max(LONG_NOGOOD, longSize);
    if (this.isStuck && isFirst) this.credit += HEAD_START * this.ruleCount;
    this.credit += work * determinizeShare * (this.isStuck ? 1 : IDLE_FACTOR);
  }

  private isTypical(nogood: IntList, { levels }: Trail): boolean {
    const { size } = nogood;
    if (Math.abs(size - this.lastSize) > 1 + STEADY_SIZE * size) return false;
    const spanned = new Set(nogood.view().map((literal) => levels[literal >> 1]));
    return spanned.size >= Math.min(MANY_LEVELS, size / LITERALS_PER_LEVEL);
  }
}
