/** From the rules that a function gives to a program. */

import { IntList } from "../arrays/lists.ts";
import { finish, type Task } from "../arrays/task.ts";
import { inputError } from "../program/diagnostics.ts";
import { distinct, isDisjunctive, Program, type Rule, sameLiterals } from "./program.ts";
import type { Atom, Literal, Vocabulary } from "./vocabulary.ts";

/** Work on rules as objects pauses after so many of them. */
export const RULES_PER_SLICE = 2048;

function hashOf(literals: readonly Literal[], seed: number): number {
  let hash = 0;
  for (let i = 0; i < literals.length; i++) {
    const mixed = Math.imul(literals[i], seed);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d)) | 0;
  }
  return hash;
}

/** Rules without repetitions: BackchainTrue would take a repeated rule for further support. */
class RuleSet {
  readonly rules: Rule[] = [];
  private readonly hashes = new IntList();
  /** Open addressing. A slot holds the index of a rule plus 1. */
  private slots = new Int32Array(16);

  add(rule: Rule): void {
    const sum = hashOf(rule.head, 0x9e3779b1) + hashOf(rule.body, 0x85ebca6b);
    const hash = sum ^ (sum >>> 16);
    const { slots, rules, hashes } = this;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      if (hashes.items[slots[slot] - 1] !== hash) continue;
      const other = rules[slots[slot] - 1];
      if (sameLiterals(other.head, rule.head) && sameLiterals(other.body, rule.body)) return;
    }
    slots[slot] = rules.push(rule);
    hashes.push(hash);
    if (2 * rules.length > slots.length) this.grow();
  }

  private grow(): void {
    const slots = new Int32Array(4 * this.slots.length);
    for (let index = 0; index < this.hashes.size; index++) {
      let slot = this.hashes.items[index] & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = index + 1;
    }
    this.slots = slots;
  }
}

/** `atoms` are atoms of the program even if no rule has them. */
export function* collect(
  vocabulary: Vocabulary,
  rules: Iterable<Rule>,
  atoms: Iterable<Atom> = [],
): Task<Program> {
  const set = new RuleSet();
  const occurring = new IntList();
  let isKnown = new Uint8Array(0);
  const note = (atom: Atom): void => {
    if (!(atom > 0 && atom <= vocabulary.size && Number.isInteger(atom)))
      throw inputError(
        `a function built a rule with ${atom}, which is no atom`,
        "Take new atoms from program.vocabulary.",
      );
    if (atom >= isKnown.length) {
      const grown = new Uint8Array(2 * atom + 1);
      grown.set(isKnown);
      isKnown = grown;
    }
    if (isKnown[atom] === 0) occurring.push(atom);
    isKnown[atom] = 1;
  };
  for (const atom of atoms) note(atom);
  let count = 0;
  for (const rule of rules) {
    for (const atom of rule.head) note(atom);
    for (const literal of rule.body) note(Math.abs(literal));
    set.add(isDisjunctive(rule) ? { ...rule, head: distinct(rule.head) } : rule);
    if (++count % RULES_PER_SLICE === 0) yield;
  }
  return new Program(vocabulary, set.rules, Array.from(occurring.view().sort()));
}

/** As `collect`, without pauses. */
export const programOf = (vocabulary: Vocabulary, rules: Iterable<Rule>, atoms?: Iterable<Atom>): Program =>
  finish(collect(vocabulary, rules, atoms));
