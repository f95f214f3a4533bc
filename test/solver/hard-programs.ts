/**
 * Programs that mostly take over 10,000 conflicts with the default intervals, so that reduction, probing,
 * splitting, elimination and local search all meet clauses that the others have worked on. Most lie near the point
 * where answers cease to exist, so that one wrong clause is likely to change the result.
 */
import { Dice, graph, repeat } from "./structured-programs.ts";

const signed = (dice: Dice, count: number, atoms: number) =>
  dice.distinct(count, atoms).map((atom) => `${dice.pick(["", "not "])}in(${atom})`);

function threeSat(dice: Dice) {
  const atoms = dice.between(200, 230);
  return `{ in(0..${atoms - 1}) }. ${repeat(Math.floor(4.26 * atoms), () => `:- ${signed(dice, 3, atoms)}.`)}`;
}

/** Derived atoms that are counted from one side only, as are most that people write. */
function fewViolations(dice: Dice) {
  const atoms = dice.between(65, 75);
  const rule = () => `bad(${dice.below(40)}) :- ${signed(dice, 3, atoms)}.`;
  return `{ in(0..${atoms - 1}) }. ${repeat(Math.floor(5.6 * atoms), rule)} :- 4 { bad(X) }.`;
}

function marketSplit(dice: Dice) {
  const atoms = dice.between(23, 25);
  const row = () => {
    const weights = Array.from({ length: atoms }, () => dice.below(16));
    const half = weights.reduce((sum, weight) => sum + weight) >> 1;
    return `:- #sum { ${weights.map((weight, atom) => `${weight},${atom} : in(${atom})`).join("; ")} } != ${half}.`;
  };
  return `{ in(0..${atoms - 1}) }. ${repeat(5, row)}`;
}

function overlappingCounts(dice: Dice) {
  const atoms = dice.between(42, 47);
  const count = () => `:- not ${dice.between(4, 5)} { ${signed(dice, 10, atoms).join("; ")} } 6.`;
  return `{ in(0..${atoms - 1}) }. ${repeat(Math.floor(1.35 * atoms), count)}`;
}

function positiveLoops(dice: Dice) {
  const atoms = dice.between(42, 46);
  const rule = () => {
    const [head, ...body] = dice.distinct(7, atoms).map((atom) => `in(${atom})`);
    return `${head} :- ${body.map((atom, place) => (place < 3 ? atom : `not ${atom}`)).slice(dice.below(8) ? 0 : 3)}.`;
  };
  return repeat(15 * atoms, rule);
}

function weightedCut(dice: Dice) {
  const nodes = dice.between(23, 26);
  return `${graph(dice, nodes, 5 * nodes)} { in(X) } :- v(X). :- ${nodes >> 1} { in(X) }.
    same(X,Y) :- e(X,Y), in(X), in(Y). same(X,Y) :- e(X,Y), not in(X), not in(Y).
    :~ same(X,Y). [(X+Y)\\3+1,X,Y]`;
}

/** A hard part among many easy ones, each of which takes a conflict or two. */
function amongEasyParts(dice: Dice) {
  const parts = dice.between(500, 1500);
  return `${threeSat(dice)} { p(1..${parts},1..4) }. :- X = 1..${parts}, #sum { Y : p(X,Y) } != 5.
    :- X = 1..${parts}, p(X,1), p(X,4), in(X \\ 200), p(X+1,2).`;
}

const FAMILIES = [
  threeSat,
  fewViolations,
  marketSplit,
  overlappingCounts,
  positiveLoops,
  weightedCut,
  amongEasyParts,
];

export function hardProgram(seed: number) {
  return FAMILIES[seed % FAMILIES.length](new Dice(seed));
}
