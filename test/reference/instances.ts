/** Turns a rule into formulas by trying every value of the universe for every variable. */
import { INFIMUM, SUPREMUM } from "../../src/program/symbols.ts";
import { aggregate, all, FALSE, implies, not, signed, some, TRUE } from "./formulas.ts";
import { picksOf, product, type Terms, variablesOf } from "./terms.ts";

const isPlain = (part) => part.kind !== "conditional" && part.kind !== "aggregate";
const guardsOf = (part) => [part.left, part.right].filter(Boolean);

function outsideElements(part) {
  if (part.kind === "disjunction") return part.elements.map(outsideElements);
  return part.kind === "aggregate" ? guardsOf(part) : part.kind === "conditional" ? [] : part;
}

/** As in clingo, an interval in a counted comparison is a variable, and those of its bounds tell no instances apart. */
function withNamedIntervals(element) {
  const condition = [...element.condition];
  const rewrite = (node) => {
    if (node === null || typeof node !== "object") return node;
    if (Array.isArray(node)) return node.map(rewrite);
    if (node.kind !== "chain" || node.operators[0] !== "..")
      return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, rewrite(part)]));
    const variable = { kind: "variable", name: `#${condition.length}` };
    condition.push({ kind: "comparison", sign: 0, terms: [variable, node], relations: ["="] });
    return variable;
  };
  return { ...element, literal: rewrite(element.literal), condition };
}

export class Instantiator {
  /** `atom` gives the formula for a ground atom. `derive` is told of each atom that a head may derive. */
  constructor(
    readonly terms: Terms,
    readonly atom,
    readonly derive,
  ) {}

  /** The bindings of the global variables, each with the formula of the body. */
  instances({ head, body }) {
    return this.bindings([head, ...body].map(outsideElements), body.filter(isPlain), {})
      .map((binding) => ({ binding, body: all(body.map((part) => this.bodyLiteral(part, binding))) }))
      .filter((instance) => instance.body !== FALSE);
  }

  head(head, binding) {
    if (head.kind === "disjunction")
      return some(head.elements.map((element) => this.disjunct(element, binding)));
    const elements = this.elements(head, binding, true);
    const choices = elements.map(({ given, atom }) =>
      atom ? implies(given, some([atom, not(atom)])) : TRUE,
    );
    return all(this.bounded(head, elements, binding).map((bounds) => all([...choices, not(not(bounds))])));
  }

  /** Extends a binding to all variables of `syntax`, leaving out those under which one of `literals` cannot hold. */
  private bindings(syntax, literals, outer) {
    const names = [...variablesOf([literals, syntax])].filter((name) => name !== "_" && !(name in outer));
    const lastNeeded = literals.map((each) =>
      Math.max(-1, ...[...variablesOf(each)].map((name) => names.indexOf(name))),
    );
    const extend = (binding, i) => {
      if (literals.some((each, k) => lastNeeded[k] === i - 1 && this.literal(each, binding) === FALSE))
        return [];
      if (i === names.length) return [binding];
      return [...this.terms.universe].flatMap((value) => extend({ ...binding, [names[i]]: value }, i + 1));
    };
    return extend(outer, 0);
  }

  /** One formula for each value of the literal's terms. */
  private cases(literal, binding) {
    const { terms } = this;
    if (literal.kind === "boolean") return [signed(literal.sign, literal.value ? TRUE : FALSE)];
    if (literal.kind === "comparison") {
      return terms.tuples(literal.terms, binding).map((values) => {
        const holds = literal.relations.every((relation, i) =>
          terms.related(values[i], relation, values[i + 1]),
        );
        return signed(literal.sign, holds ? TRUE : FALSE);
      });
    }
    const atoms = terms.values(literal.atom, binding).map(this.atom);
    const projected = literal.sign > 0 && atoms.length > 0 && variablesOf(literal).has("_");
    // An atom under `not` may yet be derived, by this very rule, so it must not pass for `FALSE`.
    const open = (atom) => (literal.sign > 0 && atom === FALSE ? () => false : atom);
    return (projected ? [some(atoms)] : atoms).map((atom) => signed(literal.sign, open(atom)));
  }

  private literal(literal, binding) {
    return some(this.cases(literal, binding));
  }

  private condition(literals, binding) {
    return all(literals.map((literal) => this.literal(literal, binding)));
  }

  private bodyLiteral(part, outer) {
    if (isPlain(part)) return this.literal(part, outer);
    if (part.kind === "aggregate") {
      return some(
        this.bounded(part, this.elements(part, outer, false), outer).map((each) => signed(part.sign, each)),
      );
    }
    return all(
      this.bindings([], part.condition, outer).map((binding) => {
        const witnesses = this.bindings(part.literal, [], binding).map((inner) =>
          this.literal(part.literal, inner),
        );
        return implies(this.condition(part.condition, binding), some(witnesses));
      }),
    );
  }

  private headLiteral(literal, binding) {
    if (literal.kind === "atom" && literal.sign === 0)
      this.terms.values(literal.atom, binding).forEach(this.derive);
    return all(this.cases(literal, binding));
  }

  /** As in clingo, instances that agree on the variables of the literal are one disjunct. */
  private disjunct(element, outer) {
    if (isPlain(element)) return this.headLiteral(element, outer);
    const groups = new Map();
    for (const binding of this.bindings(element, element.condition, outer)) {
      const key = [...variablesOf(element.literal)].map((name) => binding[name]).join();
      const condition = some([
        this.condition(element.condition, binding),
        groups.get(key)?.condition ?? FALSE,
      ]);
      groups.set(key, { binding, condition });
    }
    return some(
      [...groups.values()].map(({ binding, condition }) =>
        all([implies(condition, this.headLiteral(element.literal, binding)), not(not(condition))]),
      ),
    );
  }

  private elements(part, outer, inHead) {
    // As in clingo, each pick from its pools is an element with a place of its own.
    const written = part.elements.flatMap((element) =>
      part.function === "set" && element.literal.kind !== "atom"
        ? picksOf([element.literal, element.condition]).map(([literal, condition]) =>
            withNamedIntervals({ ...element, literal, condition }),
          )
        : [element],
    );
    return written.flatMap(({ tuple, literal, condition }, position) => {
      const derives = inHead && literal.kind === "atom" && literal.sign === 0;
      const tested = literal && !derives ? [...condition, literal] : condition;
      return this.bindings([tuple, literal], tested, outer).flatMap((binding) => {
        const given = this.condition(condition, binding);
        // As in clingo, an element of a sum whose weight is no integer is ignored, with the choice it offers.
        const isIgnored = (values) =>
          part.function.startsWith("sum") && values.length > 0 && !this.terms.isNumber(values[0]);
        const tuples = this.terms.tuples(tuple, binding).filter((values) => !isIgnored(values));
        if (!literal) return tuples.map((values) => ({ tuple: values, condition: given }));
        const atoms = literal.kind === "atom" ? this.terms.values(literal.atom, binding) : [];
        if (derives) atoms.forEach(this.derive);
        const variables = [...variablesOf(literal)].map((name) => binding[name]);
        return this.cases(literal, binding).flatMap((formula, i) => {
          // A set counts literals: atoms by sign and value, all others by place and variables.
          const identity =
            literal.kind === "atom" ? [literal.sign, atoms[i]] : [3 + position, i, ...variables];
          return (part.function === "set" ? [identity] : tuples).map((values) => {
            return { tuple: values, given, atom: derives && formula, condition: all([given, formula]) };
          });
        });
      });
    });
  }

  /** One formula for each value of the guards. */
  private bounded(part, elements, binding) {
    const guards = guardsOf(part);
    return product(guards.map((guard) => this.terms.values(guard.term, binding))).map((bounds) =>
      aggregate(elements, (tuples) => {
        const value = this.value(part.function, tuples);
        return guards.every((guard, i) => this.terms.related(value, guard.relation, bounds[i]));
      }),
    );
  }

  private value(name, tuples) {
    const { symbols, isNumber, compare } = this.terms;
    if (name === "count" || name === "set") return symbols.number(tuples.length);
    const weights = tuples.flatMap((tuple) => tuple.slice(0, 1));
    if (name === "min") return weights.sort(compare)[0] ?? SUPREMUM;
    if (name === "max") return weights.sort(compare).at(-1) ?? INFIMUM;
    const numbers = weights.filter(isNumber).map((weight) => symbols.numberValue(weight));
    return symbols.number(numbers.filter((each) => name === "sum" || each > 0).reduce((a, b) => a + b, 0));
  }
}
