/** Checks a certificate against a ground program. docs/proofs.md has the format, and why it is sound. */
import { inputError, type TandemError } from "../program/diagnostics.ts";
import { IntList } from "../support/lists.ts";
import type { Task } from "../support/task.ts";
import { literalOf, type Term } from "./formula.ts";
import { LineReader } from "./lines.ts";
import type { AtomSet, Problem } from "./problem.ts";
import { AnswerSetRefutation, BadStep, Refutation } from "./refutation.ts";

export const FORMAT_NAME = "tandem-proof";
export const FORMAT_VERSION = 1;

/** What a certificate shows. It is also its last line. */
export type Claim = "unsatisfiable" | "satisfiable" | "optimal";

export type Verdict =
  | { readonly verified: true; readonly claim: Claim; readonly model: AtomSet | undefined }
  | { readonly verified: false; readonly line: number; readonly reason: string };

const LINES_PER_SLICE = 64;

/** Takes a certificate in chunks. It throws a `TandemError` for what is no certificate at all. */
export class ProofChecker {
  private readonly reader = new LineReader();
  /** The first refutation. Once the model is given, the steps go to `minimality`. */
  private readonly search: AnswerSetRefutation;
  private minimality: Refutation | undefined;
  private model: AtomSet | undefined;
  private format: "native" | "drat" | undefined;
  private claim: Claim | undefined;
  private failure: Verdict | undefined;
  private readonly literals = new IntList();
  private readonly atoms = new IntList();

  /** If the program is a DIMACS formula, `atomsByVariable` lets its certificate be DRAT. */
  constructor(
    private readonly problem: Problem,
    private readonly atomsByVariable?: Int32Array,
  ) {
    this.search = new AnswerSetRefutation(problem);
  }

  /** Returns false once a step has failed, as the rest no longer matters. */
  *read(chunk: Uint8Array): Task<boolean> {
    const { reader } = this;
    try {
      for (let at = reader.read(chunk, 0); at >= 0; at = reader.read(chunk, at)) {
        if (this.claim && !reader.isBlank) throw new BadStep("a step follows the conclusion");
        if (!this.format) yield* this.begin();
        else if (reader.keyword === "m" && this.format === "native" && !this.model) yield* this.takeModel();
        else if (!reader.isBlank) this.takeStep();
        reader.nextLine();
        if (reader.line % LINES_PER_SLICE === 0) yield;
      }
    } catch (error) {
      if (!(error instanceof BadStep)) throw error;
      if (!this.format) throw noCertificate();
      this.failure = { verified: false, line: reader.line, reason: error.message };
    }
    return !this.failure;
  }

  /** At the end of the certificate. */
  verdict(): Verdict {
    const { reader, claim, model } = this;
    if (!this.format) throw noCertificate();
    if (this.failure) return this.failure;
    if (claim && reader.isBlank) return { verified: true, claim, model };
    return { verified: false, line: reader.line, reason: "the certificate is cut off" };
  }

  private *begin(): Task {
    const { keyword } = this.reader;
    if (keyword === FORMAT_NAME) {
      const version = this.reader.take();
      if (version !== FORMAT_VERSION)
        throw inputError(
          `the certificate has version ${version}, and this checker reads version ${FORMAT_VERSION}`,
        );
      this.format = "native";
      if (this.reader.take() !== this.problem.hash())
        throw new BadStep("the certificate is about another ground program");
    } else if (this.atomsByVariable && (keyword === "" || keyword === "d")) this.format = "drat";
    else throw noCertificate();
    yield* this.problem.stateRules(this.search.formula);
    if (this.format === "drat") this.takeStep();
  }

  private takeStep(): void {
    const { keyword } = this.reader;
    const refutation = this.minimality ?? this.search;
    const { formula } = refutation;
    if (keyword === "") {
      refutation.infer(this.takeLiterals());
      if (this.format === "drat" && this.literals.size === 0) this.conclude("unsatisfiable");
    } else if (keyword === "d") formula.clauses.delete(this.takeLiterals(), formula.values);
    else if (this.format === "drat") throw new BadStep(`'${keyword}' is no step of DRAT`);
    else if (keyword === "a") refutation.defineConjunction(this.reader.take(), this.takeLiterals());
    else if (keyword === "w")
      refutation.defineThreshold(this.reader.take(), this.reader.take(), this.takeTerms());
    else if (keyword === "u" && !this.model) this.search.inferFromLoop(this.takeAtoms(), this.takeLiterals());
    else if (keyword === "b" && !this.model) this.search.bound(this.reader.take(), this.reader.take());
    else if (keyword === "unsatisfiable" || keyword === "satisfiable" || keyword === "optimal")
      this.conclude(keyword);
    else throw new BadStep(`'${keyword}' is no step that may stand here`);
  }

  private *takeModel(): Task {
    const model = new Uint8Array(this.problem.atomCount + 1);
    for (const atom of this.takeAtoms().view()) model[atom] = 1;
    const violation = this.problem.violation(model);
    if (violation) throw new BadStep(`the model violates ${violation}`);
    this.model = model;
    this.minimality = new Refutation(this.problem);
    yield* this.problem.stateSmallerModel(model, this.minimality.formula);
  }

  private conclude(claim: Claim): void {
    const { search, model } = this;
    if (claim === "unsatisfiable") {
      if (search.promises.length > 0) throw new BadStep("the refutation rests on a cost bound");
      if (!search.formula.isRefuted) throw new BadStep("there may still be an answer set");
    } else if (!model) throw new BadStep("no model is given");
    else if (!this.minimality?.formula.isRefuted) throw new BadStep("there may still be a smaller model");
    else if (claim === "optimal") {
      if (!search.formula.isRefuted) throw new BadStep("there may still be a cheaper answer set");
      const costs = this.problem.costsOf(model);
      if (search.promises.some(({ cost }, level) => costs[level] > cost))
        throw new BadStep("the model costs more than a bound has promised");
    }
    this.claim = claim;
  }

  private toLiteral(signed: number): number {
    const { variableCount } = (this.minimality ?? this.search).formula;
    const size = Math.abs(signed);
    const variable = this.format === "drat" ? (this.atomsByVariable?.[size] ?? 0) : size;
    if (variable === 0 || variable > variableCount) throw new BadStep(`variable ${size} is not defined`);
    return literalOf(signed > 0 ? variable : -variable);
  }

  // Each of these lists ends in 0.

  private takeLiterals(): IntList {
    const literals = this.literals.clear();
    for (let signed = this.reader.take(); signed !== 0; signed = this.reader.take())
      literals.push(this.toLiteral(signed));
    return literals;
  }

  private takeAtoms(): IntList {
    const atoms = this.atoms.clear();
    for (let atom = this.reader.take(); atom !== 0; atom = this.reader.take()) {
      if (atom < 0 || atom > this.problem.atomCount) throw new BadStep(`${atom} is no atom`);
      atoms.push(atom);
    }
    return atoms;
  }

  private takeTerms(): Term[] {
    const terms: Term[] = [];
    for (let signed = this.reader.take(); signed !== 0; signed = this.reader.take())
      terms.push([this.toLiteral(signed), this.reader.take()]);
    return terms;
  }
}

function noCertificate(): TandemError {
  return inputError(
    `this is no certificate: it does not start with '${FORMAT_NAME}'`,
    "tandem --proof=FILE writes one, as plain text. It comes first, and then the program.",
  );
}
