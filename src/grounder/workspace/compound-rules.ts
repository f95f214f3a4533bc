import { ExternalValue, type GroundProgram } from "../../program/ground-program.ts";
import { type Atom, HeadKind } from "../../program/rules.ts";
import { IntList } from "../../support/lists.ts";
import { RuleRole } from "../types.ts";

/**
 * The ground rules of this step that come from a compound rule: one with an aggregate, a condition, a bound or a
 * disjunction. An external survives rules that are plainly useless (see `solver/useless-rules.ts`), but simplification can
 * make a compound rule look so, as when `1 { a } :- a` becomes `{ a } :- a`. Such an external is released, so that the
 * ground program means the same to whoever reads it.
 */
export class CompoundRules {
  /** Whether the statement that is being grounded belongs to a compound rule. */
  isActive = false;
  private readonly noted = new IntList();
  private firstRule = 0;

  constructor(private readonly program: GroundProgram) {}

  /** An auxiliary rule counts too, as clingo does not share its atom between rules the way we do. */
  noteLatest(role: RuleRole): void {
    if (this.isActive || role === RuleRole.Auxiliary) this.noted.push(this.program.rules.count - 1);
  }

  /** `externals` are those that have got rules. Each rule is looked at by one call only. */
  release(externals: ReadonlySet<Atom>): void {
    if (externals.size > 0)
      for (const atom of this.affected(externals)) this.program.addExternal(atom, ExternalValue.Release);
    this.noted.clear();
    this.firstRule = this.program.rules.count;
  }

  /** Those with a compound rule, or with a body atom that one may decide, as `{ b } 0` does. */
  private affected(externals: ReadonlySet<Atom>): Set<Atom> {
    const { rules } = this.program;
    const found = new Set<Atom>();
    const decided = new Set<Atom>();
    const addHead = (rule: number): void => {
      for (const atom of rules.head(rule)) if (externals.has(atom)) found.add(atom);
    };
    for (const rule of this.noted.view()) {
      addHead(rule);
      const literals = rules.head(rule).length > 0 ? rules.head(rule) : rules.body(rule);
      if (literals.length === 1 && rules.headKind(rule) !== HeadKind.Choice)
        decided.add(Math.abs(literals[0]));
    }
    for (let rule = this.firstRule; rule < rules.count && decided.size > 0; rule++)
      if (rules.body(rule).some((literal) => decided.has(Math.abs(literal)))) addHead(rule);
    return found;
  }
}
