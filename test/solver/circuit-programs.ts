/**
 * Circuits as saturation programs, in the many ways to write one. An answer set is a value of the inputs for which
 * no value of the other variables satisfies the clauses. A literal is a variable's number, or its negative.
 */
import { ground } from "../../src/api/ground.ts";
import { Random } from "../../src/support/random.ts";

/** The output's literal comes first in each clause. */
export function gateClauses(kind: "and" | "xor" | "ite", out: number, [a, b, c]: number[]) {
  if (kind === "and")
    return [
      [-out, a],
      [-out, b],
      [out, -a, -b],
    ];
  const [yes, no] = kind === "xor" ? [-b, b] : [b, c];
  return [
    [-out, -a, yes],
    [out, -a, -yes],
    [-out, a, no],
    [out, a, -no],
  ];
}

export class Circuit {
  readonly inputs: number[] = [];
  readonly free: number[] = [];
  readonly gates: { kind: "and" | "xor" | "ite"; out: number; inputs: number[] }[] = [];
  readonly demands: number[][] = [];
  count = 0;

  word(list: number[], width: number) {
    const bits = Array.from({ length: width }, () => ++this.count);
    list.push(...bits);
    return bits;
  }

  gate(kind: "and" | "xor" | "ite", ...inputs: number[]) {
    this.gates.push({ kind, out: ++this.count, inputs });
    return this.count;
  }

  all(literals: number[]) {
    return literals.reduce((a, b) => this.gate("and", a, b));
  }

  any(literals: number[]) {
    return -this.all(literals.map((literal) => -literal));
  }

  equal(a: number[], b: number[]) {
    return this.all(a.map((bit, i) => -this.gate("xor", bit, b[i])));
  }

  /** Without the last carry. The lowest bit comes first. */
  plus(a: number[], b: number[]) {
    let carry = 0;
    return a.map((bit, i) => {
      const half = this.gate("xor", bit, b[i]);
      const sum = carry ? this.gate("xor", half, carry) : half;
      carry = carry ? this.gate("ite", half, carry, bit) : this.gate("and", bit, b[i]);
      return sum;
    });
  }

  less(a: number[], b: number[]) {
    const lowest = this.gate("and", -a[0], b[0]);
    return a
      .slice(1)
      .reduce((less, bit, i) => this.gate("ite", this.gate("xor", bit, b[i + 1]), -bit, less), lowest);
  }

  /** Spells each other gate with three and-gates. */
  withAndGatesOnly() {
    for (const gate of this.gates.splice(0)) {
      const [a, b, c] = gate.inputs;
      const [yes, no] = gate.kind === "xor" ? [-b, b] : [b, c];
      const inputs = gate.kind === "and" ? [a, b] : [-this.gate("and", a, -yes), -this.gate("and", -a, -no)];
      this.gates.push({ kind: "and", out: gate.out, inputs });
    }
    return this;
  }

  get clauses() {
    return [
      ...this.gates.flatMap(({ kind, out, inputs }) => gateClauses(kind, out, inputs)),
      ...this.demands,
    ];
  }

  /** By brute force. Each is a bit mask over `inputs`. */
  answers() {
    const given = [...this.inputs, ...this.free];
    const values: boolean[] = [];
    const holds = (literal: number) => values[Math.abs(literal)] === literal > 0;
    const answers = new Set(Array(2 ** this.inputs.length).keys());
    for (let mask = 0; mask < 2 ** given.length; mask++) {
      for (const [i, variable] of given.entries()) values[variable] = ((mask >> i) & 1) === 1;
      for (const { kind, out, inputs } of this.gates) {
        const [a, b, c] = inputs.map(holds);
        values[out] = { and: a && b, xor: a !== b, ite: a ? b : c }[kind];
      }
      if (this.demands.every((clause) => clause.some(holds))) answers.delete(mask % 2 ** this.inputs.length);
    }
    return [...answers];
  }
}

export function randomCircuit(seed: number) {
  const random = new Random(seed);
  const circuit = new Circuit();
  circuit.word(circuit.inputs, 6);
  circuit.word(circuit.free, 1 + random.below(5));
  const literals = (length: number) =>
    Array.from({ length }, () => (1 + random.below(circuit.count)) * (random.below(2) ? 1 : -1));
  for (let left = 5 + random.below(20); left > 0; left--)
    circuit.gate((["and", "xor", "ite"] as const)[random.below(3)], ...literals(3));
  for (let left = 2 + random.below(8); left > 0; left--) circuit.demands.push(literals(2 + random.below(2)));
  return circuit;
}

/** Is there a sum that cannot be made up from a given part? No. */
export function subtraction(width: number) {
  const circuit = new Circuit();
  const [part, sum] = [circuit.word(circuit.inputs, width), circuit.word(circuit.inputs, width)];
  circuit.demands.push([circuit.equal(circuit.plus(part, circuit.word(circuit.free, width)), sum)]);
  return circuit;
}

/** Is there a number that no other exceeds? Just one. */
export function greatest(width: number) {
  const circuit = new Circuit();
  circuit.demands.push([
    circuit.less(circuit.word(circuit.inputs, width), circuit.word(circuit.free, width)),
  ]);
  return circuit;
}

/**
 * Does a run of three steps reach a state that no run of two has? Not if any state may come first, but it does if
 * the first must be odd. A step stirs a shift register.
 */
export function fixpoint(width: number, startsOdd: boolean) {
  const circuit = new Circuit();
  const next = (state: number[]) =>
    state.map((bit, i) =>
      i === 0
        ? state[width - 1]
        : circuit.gate("xor", state[i - 1], circuit.gate("and", bit, state[(i + 2) % width])),
    );
  const run = (list: number[], steps: number) => {
    const states = Array.from({ length: steps + 1 }, () => circuit.word(list, width));
    const moves = states.slice(1).map((state, i) => circuit.equal(state, next(states[i])));
    return { states, isRun: circuit.all(startsOdd ? [states[0][0], ...moves] : moves) };
  };
  const long = run(circuit.inputs, 3);
  const short = run(circuit.free, 2);
  const isKnown = circuit.any(short.states.map((state) => circuit.equal(state, long.states[3])));
  circuit.demands.push([-long.isRun, circuit.gate("and", short.isRun, isKnown)]);
  return circuit;
}

function shuffled<Item>(items: Iterable<Item>, random: Random) {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const other = random.below(i + 1);
    [result[i], result[other]] = [result[other], result[i]];
  }
  return result;
}

/** Reads a reified program without weight bodies. */
const META = `
body(B) :- rule(_,normal(B)), hold(L) : literal_tuple(B,L), L > 0; not hold(-L) : literal_tuple(B,L), L < 0.
hold(A) : atom_tuple(H,A) :- rule(disjunction(H),normal(B)), body(B).
{ hold(A) : atom_tuple(H,A) } :- rule(choice(H),normal(B)), body(B).
in(I) :- output(in(I),B), hold(L) : literal_tuple(B,L).`;

export const SPELLINGS = ["not", "disjunction", "derived", "count", "two rails", "reified"] as const;

/** Input `i` is `in(i)`, from 0. The seed mixes up the names, signs and order of all else. */
export async function spell(circuit: Circuit, spelling: (typeof SPELLINGS)[number], seed: number) {
  const random = new Random(seed);
  const names = shuffled(Array(circuit.count + 1).keys(), random);
  const signs = names.map(() => random.below(2) === 1);
  const atom = (literal: number) => {
    const variable = Math.abs(literal);
    const input = circuit.inputs.indexOf(variable);
    if (input < 0) return `${literal > 0 === signs[variable] ? "t" : "f"}(${names[variable]})`;
    return `${literal > 0 ? "in" : spelling === "disjunction" ? "out" : "not in"}(${input})`;
  };
  const falsified = (clause: number[]) => shuffled(clause, random).map((literal) => atom(-literal));
  const rules = circuit.inputs.map((input) =>
    spelling === "disjunction" ? `${atom(input)} | ${atom(-input)}.` : `{ ${atom(input)} }.`,
  );
  const hasRails = spelling === "two rails";
  for (const variable of [...circuit.free, ...(hasRails ? [] : circuit.gates.map(({ out }) => out))]) {
    const pair = [atom(variable), atom(-variable)];
    rules.push(`${pair.join(" | ")}.`, ...pair.map((head) => `${head} :- sat.`));
  }
  for (const { kind, out, inputs } of hasRails ? circuit.gates : [])
    for (const [head, ...rest] of gateClauses(kind, out, inputs))
      rules.push(`${atom(head)} :- ${falsified(rest)}.`);
  for (const [i, clause] of (hasRails ? circuit.demands : circuit.clauses).entries()) {
    const body = [...new Set(falsified(clause))];
    if (spelling === "count") rules.push(`sat :- ${body.length} { ${body.join("; ")} }.`);
    else if (spelling !== "derived") rules.push(`sat :- ${body}.`);
    else {
      rules.push(...body.map((literal, j) => `wrong(${i},${j}) :- ${literal}.`));
      rules.push(`broken(${i}) :- ${body.map((_, j) => `wrong(${i},${j})`)}.`, `sat :- broken(${i}).`);
    }
  }
  const text = shuffled([...rules, ":- not sat."], random).join("\n");
  return `${spelling === "reified" ? (await ground(text, { format: "reify" })).text + META : text}\n#show in/1.`;
}
