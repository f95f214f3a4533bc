import type { Atom, NormalLiteral, Variable, VariableInfo } from "../../language/normal/normal.ts";
import type { Source, Span } from "../../language/syntax/source.ts";
import { Sign } from "../../language/syntax/syntax.ts";
import type { SymbolId } from "../../program/symbols.ts";
import { AUXILIARY, Predicate } from "../store/predicate.ts";
import { FactHandling } from "../store/status.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Item, type Pattern, type Reference, refer } from "./items.ts";

/** Replaces an atom by an auxiliary one that lacks its anonymous and unread variables. */
export interface Projector {
  project(scope: RuleScope, reference: Reference, unread: (variable: Variable) => boolean): Reference;
}

/** What the joins of one rule have in common. */
export class RuleScope {
  /** How bodies treat facts, and how conditions do. */
  readonly bodyFacts: FactHandling;
  readonly conditionFacts: FactHandling;
  /** Set when the rule's body is joined more than once. */
  calls: Map<string, readonly SymbolId[]> | undefined = undefined;
  /** Whether the rule has an aggregate, a condition, a bound or a disjunction. */
  isCompound = false;
  private variableCount: number;
  private references: Map<NormalLiteral, Reference> | undefined = undefined;

  constructor(
    readonly workspace: Workspace,
    readonly projections: Projector,
    readonly place: Span & { readonly source: Source },
    readonly variables: readonly VariableInfo[],
    asWritten: boolean,
  ) {
    this.conditionFacts = asWritten ? FactHandling.Ignore : FactHandling.Drop;
    this.bodyFacts = !asWritten && workspace.keepFacts ? FactHandling.Keep : this.conditionFacts;
    this.variableCount = variables.length;
  }

  newVariable(): Variable {
    return { kind: "variable", index: this.variableCount++, start: this.place.start, end: this.place.end };
  }

  isGlobal({ index }: Variable): boolean {
    return this.variables.at(index)?.global ?? true;
  }

  /** Empty unless the user named it. */
  nameOf(index: number): string {
    const name = this.variables.at(index)?.name ?? "";
    return name === "_" ? "" : name;
  }

  pattern({ name, arguments: terms, negated }: Atom): Pattern {
    return { predicate: this.workspace.catalog.get(name, terms.length, negated), arguments: terms };
  }

  auxiliary(arity: number): Predicate {
    return new Predicate(this.workspace.scratch, AUXILIARY, arity, false);
  }

  /** The atom of a literal, with its anonymous variables projected away if it is negated. Always the same one. */
  reference(literal: Extract<NormalLiteral, { kind: "atom" }> | Reference): Reference {
    if (literal.kind === "reference") return literal;
    this.references ??= new Map();
    let reference = this.references.get(literal);
    if (!reference) {
      reference = refer(this.pattern(literal.atom), literal.sign);
      if (literal.sign !== Sign.Positive) reference = this.projections.project(this, reference, () => false);
      this.references.set(literal, reference);
    }
    return reference;
  }
}

export function isAtom(item: Item): item is Extract<Item, { kind: "atom" | "reference" }> {
  return item.kind === "atom" || item.kind === "reference";
}
