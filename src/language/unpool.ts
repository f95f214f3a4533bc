/** Multiplies pools out. What has no pool comes back as the same object. */
import { type BodyLiteral, type Guard, type Head, type Literal, Sign, type Term } from "./syntax.ts";

/** How many terms and literals one statement may grow by when its pools are multiplied out. */
export const POOL_LIMIT = 10_000_000;

export class TooManyInstances {}

/**
 * A literal without pools. A negated chain `not a < b < c` is a disjunction, so it has one variant for each of
 * its comparisons, which `link` names.
 */
export type Variant = Literal & { readonly link?: number };

export function hasPool(term: Term): boolean {
  switch (term.kind) {
    case "pool":
      return true;
    case "unary":
      return hasPool(term.operand);
    case "chain":
      return term.operands.some(hasPool);
    case "function":
    case "call":
      return term.arguments.some(hasPool);
    default:
      return false;
  }
}

/** Serves one statement. */
export class Unpooler {
  private budget: number;

  /** `length` is that of the statement's text, which pays for all that is written out. */
  constructor(length: number) {
    this.budget = POOL_LIMIT + 8 * length;
  }

  spend(amount: number): void {
    this.budget -= amount;
    if (this.budget < 0) throw new TooManyInstances();
  }

  /** Every way to pick one item of each list. */
  *product<Item>(lists: readonly (readonly Item[])[]): Generator<Item[]> {
    let count = 1;
    for (const list of lists) count *= list.length;
    this.spend(count * lists.length);
    const picks = lists.map(() => 0);
    for (; count > 0; count--) {
      yield lists.map((list, i) => list[picks[i]]);
      for (let i = lists.length - 1; i >= 0 && ++picks[i] === lists[i].length; i--) picks[i] = 0;
    }
  }

  term(term: Term): readonly Term[] {
    return hasPool(term) ? this.expand(term) : [term];
  }

  terms(terms: readonly Term[]): readonly (readonly Term[])[] {
    return terms.some(hasPool) ? [...this.product(terms.map((term) => this.term(term)))] : [terms];
  }

  /** Leaves chains whole. */
  pools(literal: Literal): readonly Literal[] {
    if (literal.kind === "atom" && hasPool(literal.atom)) {
      return this.expand(literal.atom).map((atom) => ({ ...literal, atom }));
    }
    if (literal.kind !== "comparison" || !literal.terms.some(hasPool)) return [literal];
    return this.terms(literal.terms).map((terms) => ({ ...literal, terms }));
  }

  links(literal: Literal): readonly Variant[] {
    if (literal.kind !== "comparison" || literal.sign !== Sign.Not) return [literal];
    return literal.relations.map((_, link) => ({ ...literal, link }));
  }

  /** The literal holds if one of its variants does. */
  variants(literal: Literal): readonly Variant[] {
    const literals = this.pools(literal);
    return literal.kind === "comparison" ? literals.flatMap((each) => this.links(each)) : literals;
  }

  conditions(condition: readonly Literal[]): readonly (readonly Variant[])[] {
    const lists = condition.map((literal) => this.variants(literal));
    return lists.every((list) => list.length === 1) ? [lists.flat()] : [...this.product(lists)];
  }

  /** As `conditions`, in one group for each way of picking from the pools. */
  conditionGroups(condition: readonly Literal[]): readonly (readonly (readonly Variant[])[])[] {
    const picks = this.product(condition.map((literal) => this.pools(literal)));
    return Array.from(picks, (picked) => [...this.product(picked.map((literal) => this.links(literal)))]);
  }

  /** Each result goes to a rule of its own. Pools in elements and conditional literals stay. */
  bodyLiteral(literal: BodyLiteral): readonly BodyLiteral[] {
    if (literal.kind === "conditional") return [literal];
    if (literal.kind !== "aggregate") return this.variants(literal);
    const guards = this.product([this.guard(literal.left), this.guard(literal.right)]);
    return Array.from(guards, ([left, right]) => ({ ...literal, left, right }));
  }

  /** For all heads but disjunctions. */
  head(head: Head): readonly Head[] {
    switch (head.kind) {
      case "disjunction":
        return [head];
      case "aggregate":
        return this.bodyLiteral(head) as readonly Head[];
      case "weak":
        return this.terms([head.weight, head.priority, ...head.tuple]).map(([weight, priority, ...tuple]) => {
          return { ...head, weight, priority, tuple };
        });
      case "show":
        return this.term(head.term).map((term) => ({ ...head, term }));
      case "external":
        return this.terms([head.atom, head.value]).map(([atom, value]) => ({ ...head, atom, value }));
      case "edge":
        return this.terms([head.from, head.to]).map(([from, to]) => ({ ...head, from, to }));
      case "project":
      case "query":
        return this.term(head.atom).map((atom) => ({ ...head, atom }));
      case "heuristic":
        return this.terms([head.atom, head.weight, head.priority, head.modifier]).map((terms) => {
          const [atom, weight, priority, modifier] = terms;
          return { ...head, atom, weight, priority, modifier };
        });
    }
  }

  private guard(guard: Guard | undefined): readonly (Guard | undefined)[] {
    return guard ? this.term(guard.term).map((term) => ({ ...guard, term })) : [undefined];
  }

  private expand(term: Term): readonly Term[] {
    if (term.kind === "value" || term.kind === "variable") return [term];
    const { start, end } = term;
    const results: Term[] = [];
    if (term.kind === "pool") {
      for (const alternative of term.alternatives) {
        if (alternative.kind === "value") results.push(alternative);
        else for (const each of this.expand(alternative)) results.push(each);
      }
      this.spend(results.length);
      return results;
    }
    const parts =
      term.kind === "unary" ? [term.operand] : term.kind === "chain" ? term.operands : term.arguments;
    const lists: (readonly Term[])[] = [];
    for (const part of parts) lists.push(this.expand(part));
    if (lists.every((list) => list.length === 1)) return [term];
    for (const picked of this.product(lists)) {
      if (term.kind === "unary") results.push({ ...term, operand: picked[0] });
      else if (term.kind === "chain") results.push({ ...term, operands: picked });
      else results.push({ kind: term.kind, start, end, name: term.name, arguments: picked });
    }
    return results;
  }
}
