import { ALWAYS, type GroundProgram } from "../../program/ground-program.ts";
import { type Atom, type AtomLiteral, HeadKind } from "../../program/rules.ts";
import { type FloatList, IntList } from "../../support/lists.ts";
import { NEVER } from "../store/status.ts";
import { RuleRole } from "../types.ts";
import { CompoundRules } from "./compound-rules.ts";
import type { Tracer } from "./tracer.ts";

/** Writes rules to the ground program. All of the grounder does so through here, so that each rule can be traced. */
export class Emitter {
  readonly compoundRules: CompoundRules;
  private readonly oneAtom = IntList.of([0]);
  private readonly noAtoms = new IntList();
  private readonly atoms = new IntList();
  private readonly literals = new IntList();

  constructor(
    readonly program: GroundProgram,
    private readonly tracer: Tracer,
  ) {
    this.compoundRules = new CompoundRules(program);
  }

  rule(kind: HeadKind, head: IntList, body: IntList, role: RuleRole): void {
    this.program.rules.add(kind, head, body);
    this.compoundRules.noteLatest(role);
    if (this.tracer.recordsOrigins) this.tracer.record(role);
  }

  normal(atom: Atom, body: IntList, role: RuleRole): void {
    this.oneAtom.items[0] = atom;
    this.rule(HeadKind.Disjunction, this.oneAtom, body, role);
  }

  constraint(body: IntList, role: RuleRole): void {
    this.rule(HeadKind.Disjunction, this.noAtoms, body, role);
  }

  weighted(atom: Atom, bound: number, body: IntList, weights: FloatList): void {
    this.oneAtom.items[0] = atom;
    this.program.rules.addWeighted(HeadKind.Disjunction, this.oneAtom, bound, body, weights);
    if (this.tracer.recordsOrigins) this.tracer.record(RuleRole.Auxiliary);
  }

  /** For the rules of a translation. The body may hold `ALWAYS`, and `NEVER`, which drops the rule. */
  write(head: readonly Atom[], body: readonly AtomLiteral[], role: RuleRole = RuleRole.Auxiliary): void {
    const { atoms, literals } = this;
    atoms.clear();
    literals.clear();
    for (const atom of head) atoms.push(atom);
    for (const literal of body) {
      if (literal === NEVER) return;
      if (literal !== ALWAYS) literals.push(literal);
    }
    this.rule(HeadKind.Disjunction, atoms, literals, role);
  }
}
