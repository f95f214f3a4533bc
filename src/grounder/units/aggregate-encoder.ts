import { ALWAYS } from "../../program/ground-program.ts";
import type { Atom, AtomLiteral } from "../../program/rules.ts";
import { NEVER } from "../store/status.ts";
import { SymbolIndex } from "../store/tuple-table.ts";
import { opposite } from "../workspace/connectives.ts";
import type { Formulas } from "../workspace/formulas.ts";
import type { Workspace } from "../workspace/workspace.ts";
import {
  type AggregateValue,
  ExtremumValue,
  type LevelRange,
  type Uncertain,
  type WeightBound,
} from "./aggregate-values.ts";
import type { Recursion } from "./recursion.ts";

export interface EncoderSetting {
  readonly workspace: Workspace;
  readonly conditions: Formulas;
  /** Missing unless some elements may be on a positive loop through the aggregate. */
  readonly recursion: Recursion | undefined;
  /** Whether negation may be classical. */
  readonly settled: boolean;
}

/** A minimum or maximum that is compared more often than this gets a ladder. */
const LADDER_AFTER = 4;

/** One end of a range: that a threshold is reached, or for the upper end that it is not. */
interface RangeEnd {
  readonly threshold: WeightBound;
  readonly upper: boolean;
}

/**
 * Writes the rules for one instance of an aggregate. Usually a lower bound is a weight rule, and an upper bound
 * the negation of one. That is right unless the aggregate lies on a positive loop and is not convex in the
 * loop's atoms. Then it is made monotone by saturation, after Alviano, Faber and Gebser, "Rewriting recursive
 * aggregates in answer set programming: back to monotonicity", 2015.
 */
export class AggregateEncoder {
  private readonly uncertain: Uncertain;
  /** By uncertain element: its literal, and whether it lies on the loop. The second is empty if there is no loop. */
  private readonly literals: readonly AtomLiteral[];
  private readonly recursive: readonly boolean[];
  private comparisons = 0;
  /** By level of a minimum or maximum: that it is reached. */
  private ladder: readonly AtomLiteral[] | undefined = undefined;

  constructor(
    private readonly setting: EncoderSetting,
    private readonly value: AggregateValue,
  ) {
    const { conditions, recursion } = setting;
    this.uncertain = value.uncertain();
    const { elements } = this.uncertain;
    this.literals = elements.map((element) => conditions.literal(element));
    this.recursive = recursion
      ? elements.map((element) =>
          conditions.conjunctions(element).some((all) => all.some((one) => recursion.has(one))),
        )
      : [];
  }

  /** A literal that holds if the level lies in one of the ranges. */
  encode(ranges: readonly LevelRange[]): AtomLiteral {
    const { value, setting, uncertain } = this;
    const connectives = setting.workspace.connectives;
    if (value instanceof ExtremumValue && !setting.recursion && ++this.comparisons > LADDER_AFTER) {
      this.ladder ??= this.buildLadder();
      const { ladder } = this;
      return connectives.or(
        ranges.map(([from, to]) => connectives.and([ladder[from], this.not(ladder[to + 1])])),
      );
    }
    setting.workspace.meter.spend(4 * this.literals.length);
    const cases = ranges.map(([from, to]) => {
      const ends: RangeEnd[] = [];
      if (from > value.low) ends.push({ threshold: value.reaches(from, uncertain), upper: false });
      if (to < value.high) ends.push({ threshold: value.reaches(to + 1, uncertain), upper: true });
      return ends;
    });
    const isConvex = (end: RangeEnd): boolean =>
      !this.pulls(end, -1) || (cases.length === 1 && !this.pulls(end, 1));
    if (!cases.every((ends) => ends.every(isConvex))) return this.saturate(cases);
    const complement = (i: number): AtomLiteral => this.not(this.literals[i]);
    const alternatives: AtomLiteral[] = [];
    for (const ends of cases) {
      const parts: AtomLiteral[] = [];
      for (const end of ends) {
        // What recursive elements help must depend on them positively, and what they hinder must not.
        const negated = this.pulls(end, -1) || (end.upper && !this.pulls(end, 1));
        const literal = this.monotone(end.threshold, negated !== end.upper, complement);
        parts.push(negated ? this.not(literal) : literal);
      }
      alternatives.push(connectives.and(parts));
    }
    return connectives.or(alternatives);
  }

  /** A level is reached by one of its own elements, or if the next is. That keeps `X = #max { ... }` linear in size. */
  private buildLadder(): AtomLiteral[] {
    const { high } = this.value;
    const elementsAt = Array.from({ length: high + 1 }, (): AtomLiteral[] => []);
    for (const [i, level] of this.uncertain.weights.entries()) elementsAt[level].push(this.literals[i]);
    const ladder = new Array<AtomLiteral>(high + 2).fill(NEVER);
    for (let level = high; level > 0; level--)
      ladder[level] = this.setting.workspace.connectives.or([...elementsAt[level], ladder[level + 1]]);
    ladder[0] = ALWAYS;
    return ladder;
  }

  /** Whether some recursive element brings this end nearer to holding (1), or takes it further away (-1). */
  private pulls({ threshold, upper }: RangeEnd, direction: number): boolean {
    const sign = upper ? -direction : direction;
    return this.recursive.some((recursive, i) => recursive && sign * threshold.weights[i] > 0);
  }

  private not(literal: AtomLiteral): AtomLiteral {
    return this.setting.settled ? opposite(literal) : this.setting.workspace.connectives.not(literal);
  }

  /** A weight rule that the threshold is reached, or `missed`. An element of negative weight counts by its complement. */
  private monotone(
    threshold: WeightBound,
    missed: boolean,
    complement: (element: number) => AtomLiteral,
  ): AtomLiteral {
    const literals: AtomLiteral[] = [];
    const weights: number[] = [];
    let bound = missed ? 1 - threshold.bound : threshold.bound;
    for (let i = 0; i < this.literals.length; i++) {
      const weight = missed ? 0 - threshold.weights[i] : threshold.weights[i];
      if (weight < 0) bound -= weight;
      literals.push(weight < 0 ? complement(i) : this.literals[i]);
      weights.push(Math.abs(weight));
    }
    return this.setting.workspace.connectives.atLeast(bound, literals, weights);
  }

  /**
   * Each recursive atom whose absence matters gets a twin. In an answer set with the aggregate all twins hold,
   * and a smaller model must have the atom or its twin, so there the twin can stand for "the atom is missing".
   */
  private saturate(cases: readonly (readonly RangeEnd[])[]): Atom {
    const { workspace, conditions, recursion } = this.setting;
    const { connectives, emitter, program } = workspace;
    const holds = program.addAtom();
    const twins = new SymbolIndex(workspace.scratch);
    const absent = (literal: AtomLiteral): AtomLiteral => {
      if (!recursion?.has(literal)) return connectives.not(literal);
      const row = twins.add(literal);
      let twin = twins.table.payload(row, 0);
      if (twin === 0) {
        twin = program.addAtom();
        twins.table.setPayload(row, 0, twin);
        emitter.write([twin], [-literal]);
        emitter.write([twin], [holds]);
        emitter.write([literal, twin], [connectives.not(-holds)]);
      }
      return twin;
    };
    const complement = (i: number): AtomLiteral =>
      connectives.and(
        conditions.conjunctions(this.uncertain.elements[i]).map((all) => connectives.or(all.map(absent))),
      );
    for (const ends of cases) {
      const parts: AtomLiteral[] = [];
      for (const { threshold, upper } of ends) parts.push(this.monotone(threshold, upper, complement));
      emitter.write([holds], parts);
    }
    twins.table.release();
    return holds;
  }
}
