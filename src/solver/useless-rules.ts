import { ExternalValue, type GroundProgram } from "../program/ground-program.ts";
import { type Atom, type AtomLiteral, HeadKind, type RuleList } from "../program/rules.ts";
import { IntList } from "../support/lists.ts";
import { inSlices, type Task } from "../support/task.ts";

// What is known of an atom, unless it is an `ExternalValue`.
const UNSEEN = -1;
const DEFINED = -2;

/** Is told of an external `atom`, and of the new external that has taken its place. */
export type ReplaceExternal = (atom: Atom, standIn: Atom) => void;

/**
 * A rule ends the life of an external, but as in clingo not if it plainly can never derive it, like `a :- a`, or
 * `a :- b` beside `:- b`. Such an atom gets one more rule, whose body is a new external with its value. So every
 * solver can keep to the plain reading, that any rule overrides an external. In doubt, a rule counts.
 */
export class UselessRules {
  /** By atom. */
  private readonly states = new IntList();
  private readonly standIns = new Map<Atom, Atom>();
  private rowsRead = 0;
  /** The rules before this one belong to earlier steps, and the heads before `headsRead` are marked as defined. */
  private stepStart = 0;
  private headsRead = 0;

  constructor(private readonly program: GroundProgram) {}

  /** To be run when a step is complete. It may be dropped at a pause, and run again. */
  *keepExternals(replace?: ReplaceExternal): Task {
    const { program, states } = this;
    const { rules, externals } = program;
    if (externals.atoms.size > 0) {
      states.padTo(program.atomCount + 1, UNSEEN);
      yield* this.visitHeads(this.headsRead, this.stepStart, (atom) => {
        states.items[atom] = DEFINED;
      });
      this.headsRead = this.stepStart;
      yield* inSlices(this.rowsRead, externals.atoms.size, (_, to) => this.readRows(to));
      let definesExternal = false;
      yield* this.visitHeads(this.stepStart, rules.count, (atom) => {
        definesExternal ||= this.isExternal(atom);
      });
      if (definesExternal) for (const atom of yield* this.findUnderivable()) this.addStandIn(atom, replace);
    }
    this.stepStart = rules.count;
  }

  private isExternal(atom: Atom): boolean {
    return this.states.items[atom] >= 0 && this.states.items[atom] !== ExternalValue.Release;
  }

  private readRows(to: number): void {
    const { atoms, values } = this.program.externals;
    for (; this.rowsRead < to; this.rowsRead++) {
      const atom = atoms.items[this.rowsRead];
      const standIn = this.standIns.get(atom);
      // Only a ground input goes on assigning the old atom.
      if (standIn) this.program.addExternal(standIn, values.items[this.rowsRead]);
      else if (this.states.items[atom] === UNSEEN || this.isExternal(atom))
        this.states.items[atom] = values.items[this.rowsRead];
    }
  }

  private visitHeads(from: number, to: number, visit: (atom: Atom) => void): Task {
    const { rules } = this.program;
    return inSlices(from, to, (start, end) => {
      for (let rule = start; rule < end; rule++)
        for (let i = rules.headStart(rule); i < rules.bodyStart(rule); i++) visit(rules.data.items[i]);
    });
  }

  /** The externals that have rules in this step, but only useless ones. */
  private *findUnderivable(): Task<Set<Atom>> {
    const { rules } = this.program;
    const found = new Set<Atom>();
    yield* this.visitHeads(this.stepStart, rules.count, (atom) => {
      if (this.isExternal(atom)) found.add(atom);
    });
    const forbidden = new Set<AtomLiteral>();
    yield* inSlices(this.stepStart, rules.count, (from, to) => {
      for (let rule = from; rule < to; rule++)
        if (rules.headStart(rule) === rules.bodyStart(rule)) noteForbidden(rules, rule, forbidden);
    });
    yield* inSlices(this.stepStart, rules.count, (from, to) => {
      for (let rule = from; rule < to; rule++) {
        if (rules.head(rule).some((atom) => found.has(atom)))
          for (const atom of derivable(rules, rule, forbidden)) found.delete(atom);
        // As in clingo, a fact counts for later rules only.
        noteForbidden(rules, rule, forbidden);
      }
    });
    return found;
  }

  private addStandIn(atom: Atom, replace: ReplaceExternal | undefined): void {
    const { program } = this;
    const standIn = program.addAtom();
    program.addExternal(standIn, this.states.items[atom]);
    program.rules.add(HeadKind.Disjunction, IntList.of([atom]), IntList.of([standIn]));
    this.standIns.set(atom, standIn);
    replace?.(atom, standIn);
  }
}

/**
 * Notes the literal that a fact or a constraint forbids on its own; `a :- not a` is such a constraint in disguise. Nothing
 * is propagated from it: that would keep externals which clingo gives up, such as `a` in `a :- b. :- a.`
 */
function noteForbidden(rules: RuleList, rule: number, forbidden: Set<AtomLiteral>): void {
  const bodyLength = rules.bodyEnd(rule) - rules.bodyStart(rule);
  if (bodyLength > 1 || rules.isWeighted(rule) || rules.headKind(rule) === HeadKind.Choice) return;
  const head = rules.head(rule);
  if (bodyLength === 0 && head.length > 0 && head.every((atom) => atom === head[0])) forbidden.add(-head[0]);
  for (const literal of rules.body(rule)) if (head.every((atom) => atom === -literal)) forbidden.add(literal);
}

/** The head atoms for which the rule counts. A body never derives an atom that it needs itself, true or false. */
function derivable(rules: RuleList, rule: number, forbidden: Set<AtomLiteral>): Iterable<Atom> {
  const [head, body] = [rules.head(rule), rules.body(rule)];
  if (rules.headKind(rule) !== HeadKind.Choice && head.length > 1) return head;
  if (rules.isWeighted(rule)) {
    const weights = new Map<AtomLiteral, number>();
    const weightOf = (literal: AtomLiteral): number => weights.get(literal) ?? 0;
    let spare = -rules.bound(rule);
    for (const [i, literal] of body.entries()) {
      const weight = rules.weights.items[rules.weightStart(rule) + i];
      weights.set(literal, weightOf(literal) + weight);
      spare += weight;
    }
    return head.filter((atom) => Math.max(weightOf(atom), weightOf(-atom)) <= spare);
  }
  const needed = new Set(body);
  if (body.some((literal) => forbidden.has(literal) || needed.has(-literal))) return [];
  return head.filter((atom) => !needed.has(atom) && !needed.has(-atom));
}
