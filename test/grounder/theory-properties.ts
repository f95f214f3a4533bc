import assert from "node:assert";
import { AspifWriter } from "../../src/formats/aspif-writer.ts";
import { TextWriter } from "../../src/formats/text-writer.ts";
import { TandemError } from "../../src/program/diagnostics.ts";
import { ALWAYS } from "../../src/program/ground-program.ts";
import { formatSymbol } from "../../src/program/symbol-text.ts";
import { formatTheoryTerm } from "../../src/program/theory-terms.ts";
import { Solver } from "../../src/solver/solver.ts";
import { read } from "../formats/support.ts";
import { ground } from "./support.ts";

/** Above this many, free theory atoms make too many answer sets to list. */
const MOST_THEORY_ATOMS = 7;

/**
 * What a propagator could see of a program, whatever the numbers of its atoms: each answer set, with each theory atom's
 * value and the elements whose conditions hold.
 */
export function theoryView(program) {
  const { theory, outputs, symbols } = program;
  const format = (term) => formatTheoryTerm(theory.terms, term);
  const atoms = Array.from({ length: theory.count }, (_, row) => theory.get(row));
  const describe = (holds) =>
    atoms.map(({ atom, name, elements, guard }) => {
      // gringo keeps the conditions `p, p` and `p` apart, though they make one element.
      const distinct = new Map(
        elements.map((one) => [`${one.terms.map(format)}:${[...new Set(one.literals)].sort()}`, one]),
      );
      const texts = [...distinct.values()].map(({ terms, literals, condition }) => {
        assert.equal(holds(condition), literals.every(holds));
        return `${terms.map(format)}:${holds(condition)}`;
      });
      return `${holds(atom)} &${format(name)}{${texts.sort().join(";")}}${guard ? format(guard.operator) + format(guard.term) : ""}`;
    });
  if (atoms.length > MOST_THEORY_ATOMS) return { count: atoms.length };
  const answers = [];
  for (const model of new Solver(program).solve({ models: 0 })) {
    if (!model) continue;
    const holds = (literal) => literal === ALWAYS || model.holds(literal);
    const shown = [...outputs.symbols.view()].filter((_, row) => holds(outputs.conditions.items[row]));
    answers.push(
      [...new Set(shown.map((symbol) => formatSymbol(symbols, symbol))), ...describe(holds)].sort(),
    );
  }
  return { count: atoms.length, answers: answers.sort() };
}

/** Undefined if the program is refused. */
export function groundedOrNot(text, options = {}) {
  try {
    return ground(text, options).program;
  } catch (error) {
    if (error instanceof TandemError) return undefined;
    throw error;
  }
}

export const readAspif = (text) => read(text).program;

/** The program's first two lines are its `#theory`, which ground text lacks. */
export function formatsKeepTheoryAtoms(text) {
  const program = groundedOrNot(text, { nameAtoms: true, hiddenFacts: true });
  if (!program) return;
  const expected = theoryView(program);
  const asText = (each) =>
    ground([...text.split("\n", 2), ...new TextWriter(each).step()].join("\n")).program;
  const fromAspif = readAspif([...new AspifWriter(program).step()].join(""));
  assert.deepStrictEqual(theoryView(fromAspif), expected);
  // Grounding the text again may drop a theory atom that cannot be derived.
  const whatHolds = ({ answers }) =>
    answers?.map((answer) => answer.filter((part) => !part.startsWith("false ")).join(" ")).sort();
  for (const each of expected.answers ? [program, fromAspif] : [])
    assert.deepStrictEqual(whatHolds(theoryView(asText(each))), whatHolds(expected));
}
