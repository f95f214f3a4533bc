import {
  type Atom,
  type Disjunct,
  isPattern,
  type NormalAggregate,
  type NormalConditional,
  type NormalElement,
  type NormalHead,
  type NormalLiteral,
  type NormalRule,
  type NormalTerm,
  type NormalTheoryAtom,
  type Variable,
} from "../../language/normal/normal.ts";
import { Sign } from "../../language/syntax/syntax.ts";
import { HeadKind } from "../../program/rules.ts";
import { TheoryOccurrence } from "../../program/theory-atoms.ts";
import {
  headAtoms,
  type Item,
  literalsIn,
  type Pattern,
  positive,
  type Reference,
  refer,
  termsOfElements,
  termsOfHead,
  termsOfItem,
  variablesIn,
  variableUses,
} from "../body/items.ts";
import { JoinBuilder } from "../body/join-builder.ts";
import { isConstructor } from "../body/patterns.ts";
import { isAtom, type RuleScope } from "../body/scope.ts";
import { RuleRole } from "../types.ts";
import { AggregateUnit } from "../units/aggregate.ts";
import { ConditionalUnit } from "../units/conditional.ts";
import { directive } from "../units/directives.ts";
import { DisjunctionUnit } from "../units/disjunction.ts";
import { choiceOrDisjunction, constraint, domainRule, normalRule } from "../units/rules.ts";
import { plainTheoryRule, TheoryAtomUnit, theoryRule } from "../units/theory.ts";
import { type CompiledStatement, statement, type Unit } from "../units/unit.ts";
import type { Outputs } from "../workspace/outputs.ts";

type CompoundLiteral = NormalAggregate | NormalConditional;

/** A compound with its global variables: those inside it, and those together with the ones of its guards. */
interface Lowering {
  readonly compound: CompoundLiteral;
  readonly inside: Variable[];
  readonly all: Variable[];
}

/** With more aggregates and conditional literals than this in a body, they share one join of the rest. */
const FEW_COMPOUNDS = 8;

/**
 * Turns a rule into statements. Each aggregate, conditional literal and theory atom becomes one of its own, which fills an
 * auxiliary predicate, and that takes its place in the body. So every join is over atoms and comparisons.
 */
export class RuleCompiler {
  constructor(
    private readonly scope: RuleScope,
    private readonly rule: NormalRule,
    private readonly outputs: Outputs,
    private readonly add: (statement: CompiledStatement) => void,
  ) {}

  compile(): void {
    const { scope, rule, add } = this;
    const head = rule.head;
    const hasSubject = head.kind === "project" || head.kind === "heuristic" || head.kind === "query";
    const simple: NormalLiteral[] = [];
    const compounds: CompoundLiteral[] = [];
    const theoryAtoms: NormalTheoryAtom[] = [];
    for (const literal of rule.body) {
      if (literal.kind === "aggregate" || literal.kind === "conditional") compounds.push(literal);
      else if (literal.kind === "theory") theoryAtoms.push(literal);
      else simple.push(literal);
    }
    if (simple.length < rule.body.length || head.kind === "aggregate" || head.kind === "theory")
      scope.calls = new Map();
    scope.isCompound = compounds.length > 0 || isCompoundHead(head);
    const projected = hasSubject ? simple : this.projectUnread(simple);
    const context = projected.map((item) => (isAtom(item) ? scope.reference(item) : item));
    const rest = compounds.length > 0 ? this.lowerAll(compounds, context) : context;
    const body = theoryAtoms.length > 0 ? this.withTheoryAtoms(rest, theoryAtoms) : rest;

    if (head.kind === "aggregate") this.headAggregate(head, body);
    else if (head.kind === "theory") this.theoryHead(head, body);
    else if (head.kind !== "disjunction") add(directive(scope, head, body, this.outputs));
    else if (head.conditionals.length > 0) this.conditionalHead(head.atoms, head.conditionals, body);
    else if (head.atoms.length === 0) add(constraint(scope, body, RuleRole.Constraint));
    else if (head.atoms.length > 1)
      add(choiceOrDisjunction(scope, HeadKind.Disjunction, this.patterns(head.atoms), body));
    else add(normalRule(scope, scope.pattern(head.atoms[0]), body));
  }

  /**
   * Projects away the variables that occur only once, so that they do not multiply the instances. That is not done
   * when origins are traced, which report every variable, nor for a body of one atom, where it saves nothing.
   */
  private projectUnread(literals: readonly NormalLiteral[]): readonly Item[] {
    const { scope, rule } = this;
    const { keepFacts, tracer } = scope.workspace;
    const positives = literals.filter((literal) => literal.kind === "atom" && literal.sign === Sign.Positive);
    const alone = positives.length < 2 && rule.head.kind !== "aggregate";
    if (alone || rule.variables.length === 0 || keepFacts || tracer.recordsOrigins) return literals;
    const uses = variableUses(rule);
    if (!uses.includes(1)) return literals;
    return literals.map((literal) =>
      literal.kind === "atom" && literal.sign === Sign.Positive
        ? scope.projections.project(scope, scope.reference(literal), ({ index }) => uses[index] === 1)
        : literal,
    );
  }

  /**
   * Gives each compound literal its own statement, and returns the body with auxiliary atoms in their places. An
   * assignment may bind what another aggregate needs, so they are taken as their variables become bound.
   */
  private lowerAll(compounds: readonly CompoundLiteral[], simple: readonly Item[]): Item[] {
    const context = [...simple];
    const tests: Item[] = [];
    const many = compounds.length > FEW_COMPOUNDS;
    const unlowered: Lowering[] = [];
    for (const compound of compounds) {
      const inside = this.globalsInside(compound);
      const guards = compound.kind === "aggregate" ? compound.guards.map(({ term }) => term) : [];
      unlowered.push({ compound, inside, all: this.globals([...inside, ...guards]) });
    }
    for (let waiting = unlowered; waiting.length > 0; ) {
      const needed = variablesIn(waiting.flatMap(({ all }) => all));
      const bound = needed.length > 0 ? new JoinBuilder(this.scope, context).boundVariables() : undefined;
      const isBound = ({ index }: Variable): boolean => bound?.has(index) ?? false;
      const domain = many ? [this.summarise(context, needed.filter(isBound))] : [...context];
      const known = context.length;
      const left: Lowering[] = [];
      for (const lowering of waiting) {
        const { compound, inside, all } = lowering;
        if (all.every(isBound)) tests.push(this.lowerTest(compound, inside, domain));
        // One assignment may turn another into a test, which has far fewer instances.
        else if ((many || context.length === known) && isAssignment(compound) && inside.every(isBound))
          context.push(this.lowerAggregate(compound, inside, true, domain));
        else left.push(lowering);
      }
      waiting = left;
      if (waiting.length > 0 && context.length === known)
        throw new Error("a rule that was found safe has a variable that nothing binds");
    }
    return [...context, ...tests];
  }

  /** An atom that is certain for just those values of the variables for which the items may hold. */
  private summarise(items: readonly Item[], variables: readonly Variable[]): Reference {
    const summary = { predicate: this.scope.auxiliary(variables.length), arguments: variables };
    this.add(domainRule(this.scope, summary, [...items]));
    return refer(summary);
  }

  private lowerTest(compound: CompoundLiteral, globals: Variable[], context: readonly Item[]): Reference {
    if (compound.kind === "aggregate") return this.lowerAggregate(compound, globals, false, context);
    const scope = this.scope;
    const result = { predicate: scope.auxiliary(globals.length), arguments: globals };
    const createUnit = (builder: JoinBuilder): Unit =>
      new ConditionalUnit(builder, compound, globals, result.predicate);
    this.add(statement(scope, context, [result], createUnit, this.reads(context, compound)));
    return refer(result);
  }

  private lowerAggregate(
    aggregate: NormalAggregate,
    globals: Variable[],
    assigns: boolean,
    context: readonly Item[],
  ): Reference {
    const scope = this.scope;
    const terms = [...globals, ...aggregate.guards.map(({ term }) => term)];
    const predicate = scope.auxiliary(terms.length);
    const createUnit = (builder: JoinBuilder): Unit =>
      new AggregateUnit(builder, aggregate, { globals, assigns, result: predicate });
    const reads = this.reads(context, aggregate);
    this.add(statement(scope, context, [{ predicate, arguments: [] }], createUnit, reads));
    return refer({ predicate, arguments: terms });
  }

  /** Theory atoms bind nothing, so they come last, and only where the rest of the body may hold. */
  private withTheoryAtoms(rest: readonly Item[], atoms: readonly NormalTheoryAtom[]): Item[] {
    const context =
      atoms.length > FEW_COMPOUNDS ? [this.summarise(rest, this.globals(atoms.flatMap(termsOfItem)))] : rest;
    return [...rest, ...atoms.map((atom) => this.lowerTheoryAtom(atom, TheoryOccurrence.Body, context))];
  }

  private theoryHead(head: NormalTheoryAtom, body: readonly Item[]): void {
    const occurrence = head.isDirective ? TheoryOccurrence.Directive : TheoryOccurrence.Head;
    if (head.elements.some(({ condition }) => condition.length > 0))
      this.add(theoryRule(this.scope, this.lowerTheoryAtom(head, occurrence, body), body));
    else this.add(plainTheoryRule(this.scope, head, occurrence, body));
  }

  private lowerTheoryAtom(
    atom: NormalTheoryAtom,
    occurrence: TheoryOccurrence,
    context: readonly Item[],
  ): Reference {
    const scope = this.scope;
    const globals = this.globals(termsOfItem(atom));
    const result = { predicate: scope.auxiliary(globals.length), arguments: globals };
    const createUnit = (builder: JoinBuilder): Unit =>
      new TheoryAtomUnit(builder, atom, occurrence, globals, result.predicate);
    this.add(statement(scope, context, [result], createUnit, this.reads(context, atom)));
    return refer(result);
  }

  /** The atoms that a statement reads to ground a part of the rule in a context. */
  private reads(context: readonly Item[], part: CompoundLiteral | NormalHead): Reference[] {
    return [...context, ...literalsIn(part)].filter(isAtom).map((item) => this.scope.reference(item));
  }

  /** A choice for each element, and a constraint that the bounds hold. */
  private headAggregate(head: NormalAggregate, body: readonly Item[]): void {
    // An undefined bound drops the whole instance, and an undefined tuple or weight its element, choices and all.
    const bounds = this.defined(head.guards.map(({ term }) => term));
    const isSum = head.function === "sum" || head.function === "sum+";
    const unconditional: Pattern[] = [];
    const elements: NormalElement[] = [];
    for (const { tuple, atom, condition } of head.elements) {
      if (head.guards.length > 0)
        elements.push({
          tuple,
          atom: undefined,
          condition: atom ? [positive(atom), ...condition] : condition,
        });
      if (!atom) continue;
      const terms = tuple.map((term, i): NormalTerm => {
        return isSum && i === 0
          ? { start: term.start, end: term.end, kind: "unary", operator: "abs", operand: term }
          : term;
      });
      const needs = [...condition, ...this.defined(terms)];
      const pattern = this.scope.pattern(atom);
      if (needs.length === 0 && atom.arguments.every(isConstructor)) unconditional.push(pattern);
      else this.addChoice([pattern], [...body, ...bounds, ...needs]);
    }
    if (unconditional.length > 0) this.addChoice(unconditional, [...body, ...bounds]);
    if (head.guards.length === 0) return;
    const outside = { ...head, sign: Sign.Not, elements };
    const violated = this.lowerAggregate(outside, this.globalsInside(outside), false, body);
    this.add(constraint(this.scope, [...body, violated], RuleRole.Bound));
  }

  private addChoice(head: readonly Pattern[], body: readonly Item[]): void {
    this.add(choiceOrDisjunction(this.scope, HeadKind.Choice, head, body));
  }

  private patterns(atoms: readonly Atom[]): Pattern[] {
    return atoms.map((atom) => this.scope.pattern(atom));
  }

  /** Equations that hold just if all arithmetic in the terms is defined. */
  private defined(terms: readonly NormalTerm[]): Item[] {
    return terms.flatMap((term): Item[] => {
      if (term.kind === "function") return this.defined(term.arguments);
      if (term.kind === "value" || term.kind === "variable") return [];
      return [{ ...term, kind: "comparison", relation: "=", left: this.scope.newVariable(), right: term }];
    });
  }

  private conditionalHead(
    atoms: readonly Atom[],
    conditionals: readonly Disjunct[],
    body: readonly Item[],
  ): void {
    const { scope, rule } = this;
    const unconditional = atoms.map((atom) => ({
      condition: [],
      conjuncts: [{ literal: positive(atom), where: [] }],
    }));
    // Bodies share their head even when origins are traced: a copy for each would multiply a long disjunction.
    const globals = this.globals(termsOfHead(rule.head));
    const createUnit = (builder: JoinBuilder): Unit =>
      new DisjunctionUnit(builder, [...unconditional, ...conditionals], globals);
    const reads = this.reads(body, rule.head);
    this.add(statement(scope, body, this.patterns(headAtoms(rule.head)), createUnit, reads));
  }

  /** The global variables of a compound, apart from those that only its guards have. */
  private globalsInside(compound: CompoundLiteral): Variable[] {
    if (this.rule.variables.length === 0) return [];
    return this.globals(compound.kind === "conditional" ? termsOfItem(compound) : termsOfElements(compound));
  }

  private globals(terms: readonly NormalTerm[]): Variable[] {
    return variablesIn(terms).filter((variable) => this.scope.isGlobal(variable));
  }
}

function isCompoundHead(head: NormalHead): boolean {
  if (head.kind === "aggregate")
    return head.guards.length > 0 || head.elements.some(({ condition }) => condition.length > 0);
  return head.kind === "disjunction" && (head.atoms.length > 1 || head.conditionals.length > 0);
}

function isAssignment(compound: CompoundLiteral): compound is NormalAggregate {
  if (compound.kind !== "aggregate" || compound.sign !== Sign.Positive || compound.guards.length !== 1)
    return false;
  return compound.guards[0].relation === "=" && isPattern(compound.guards[0].term);
}
