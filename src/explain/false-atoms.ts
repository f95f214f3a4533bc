import type { NormalBodyLiteral } from "../language/normal/normal.ts";
import type { Span } from "../language/syntax/source.ts";
import type { SymbolId } from "../program/symbols.ts";
import type { Task } from "../support/task.ts";
import type { GroundedProgram } from "./grounded-program.ts";
import { byPlace } from "./instances.ts";
import { type HeadMatch, isOffered, matchHead, siblings } from "./source/heads.ts";
import { predicateOf } from "./source/interpretation.ts";
import { lackingAtoms, MOST_INSTANCES_FOLLOWED } from "./source/lacking.ts";
import type { Evaluator } from "./source/matcher.ts";
import type { HeadAtom } from "./source/rule-index.ts";
import { bindingsOf, literalText } from "./source/text.ts";
import type { Blocker, FalseAtom, SourceQuote } from "./types.ts";

/** With the number of literals that held before it, and the atoms that it lacks. */
type RankedBlocker = readonly [depth: number, blocker: Blocker, lacking: readonly SymbolId[]];

/**
 * Every rule whose head matches an atom that the evaluator's interpretation lacks, with what blocks each instance.
 * `onLacking` is told of the false atoms among the blockers.
 */
export function* explainFalse(
  grounded: GroundedProgram,
  evaluator: Evaluator,
  atom: SymbolId,
  onLacking?: (atom: SymbolId) => void,
): Task<FalseAtom> {
  const ruleIndex = yield* grounded.ruleIndex();
  const { optimistic, isSettled } = yield* grounded.bounds();
  const isPossible = yield* hasOnlyPossibleAtoms(grounded, evaluator);
  const bySource = new Map<SourceQuote, RankedBlocker[]>();
  for (const head of ruleIndex.headsFor(atom)) {
    // What blocks a rule in every answer set says more than what happens to block it in this one.
    const lasting = matchHead(optimistic, head, atom);
    if (!lasting) continue;
    const mayApply = !isPossible || (yield* lasting.matcher.eachInBatches(lasting.literals, () => true));
    const match = (mayApply && matchHead(evaluator, head, atom)) || lasting;
    match.matcher.leading = isSettled;
    const source = ruleIndex.quote(head.rule);
    const blockers = bySource.get(source) ?? [];
    bySource.set(source, blockers);
    yield* addBlockers(grounded, head, match, atom, blockers);
  }
  const rules = [...bySource].map(([source, ranked]) => {
    const blockers = ranked.sort(([a], [b]) => b - a).map(([, blocker]) => blocker);
    for (const [, , lacking] of ranked) for (const one of lacking) onLacking?.(one);
    const distinct = new Map(blockers.map((one) => [JSON.stringify([one.bindings, one.literal]), one]));
    return { source, blockers: [...distinct.values()] };
  });
  return { atom: grounded.text(atom), rules: rules.sort((a, b) => byPlace(a.source, b.source)) };
}

/** A set that is to be verified may have atoms that no rule can derive. What blocks a rule for good need not block it there. */
function* hasOnlyPossibleAtoms(grounded: GroundedProgram, { interpretation }: Evaluator): Task<boolean> {
  const possible = (yield* grounded.bounds()).optimistic.interpretation.positive;
  for (const atom of interpretation.positive.atoms) {
    if (!possible.has(atom)) return false;
    if (grounded.budget.spend()) yield;
  }
  return true;
}

function* addBlockers(
  grounded: GroundedProgram,
  { rule, atom: written, element }: HeadAtom,
  { matcher, literals }: HeadMatch,
  atom: SymbolId,
  into: RankedBlocker[],
): Task {
  const { optimistic } = yield* grounded.bounds();
  const add = (
    depth: number,
    kind: Blocker["kind"],
    literal: string,
    span: Span,
    detail?: string,
    lacking: readonly SymbolId[] = [],
  ): void => {
    const range = rule.origin.source.range(span);
    into.push([
      depth,
      { kind, bindings: bindingsOf(matcher), literal, range, ...(detail && { detail }) },
      lacking,
    ]);
  };
  const isCompound = ({ kind }: NormalBodyLiteral): boolean => kind === "aggregate" || kind === "conditional";
  let aggregatesFollowed = 0;
  const onDeadEnd = (literal: NormalBodyLiteral, depth: number): void => {
    const detail = isCompound(literal) ? matcher.failure : undefined;
    const isFollowed = literal.kind !== "aggregate" || aggregatesFollowed++ < MOST_INSTANCES_FOLLOWED;
    const lacking = isFollowed ? lackingAtoms(matcher, literal, true, optimistic) : [];
    add(depth, "false", literalText(matcher, literal), literal, detail, lacking);
  };

  function onMatch(): boolean {
    const depth = literals.length;
    const { head } = rule;
    const name = grounded.text(atom);
    const untested = matcher.evaluator.interpretation.lenient ? literals.filter(isCompound) : [];
    if (untested.length > 0)
      add(depth, "false", untested.map((literal) => literalText(matcher, literal)).join("; "), untested[0]);
    else if (head.kind === "external")
      add(depth, "unchosen", name, written, "it is external, and not set to true");
    else if (head.kind === "aggregate" && element)
      add(
        depth,
        "unchosen",
        name,
        written,
        isOffered(matcher, head, element) ? undefined : "a term of the choice is undefined",
      );
    else {
      const others = siblings(matcher).options.flatMap(({ atoms }) => atoms);
      if (others.length > 0) add(depth, "alternative", grounded.text(others[0]), written);
      else add(depth, "unchosen", name, written, "the head holds without it");
    }
    return false;
  }
  yield* matcher.eachInBatches(literals, onMatch, onDeadEnd);
}

/** A mistake is in a rule, and a few atoms of a predicate show all of its rules. */
const MOST_FOLLOWED = 6;
const MOST_OF_A_PREDICATE = 2;

/**
 * Explains false atoms, and after them some of the false atoms that block their rules, and so on, the nearest first.
 * It does not go on to the input's predicates, or to those of `ends`.
 */
export function* followFalse(
  grounded: GroundedProgram,
  evaluator: Evaluator,
  starts: ReadonlySet<SymbolId>,
  ends: readonly SymbolId[] = [],
): Task<FalseAtom[]> {
  const { symbols } = grounded;
  const ruleIndex = yield* grounded.ruleIndex();
  const counts = new Map(ends.map((atom) => [predicateOf(symbols, atom), MOST_OF_A_PREDICATE]));
  const queue = new Set<SymbolId>();
  const enqueue = (atom: SymbolId): void => {
    const predicate = predicateOf(symbols, atom);
    counts.set(predicate, (counts.get(predicate) ?? 0) + 1);
    queue.add(atom);
  };
  const isWanted = (atom: SymbolId): boolean =>
    queue.size < starts.size + MOST_FOLLOWED &&
    !queue.has(atom) &&
    (counts.get(predicateOf(symbols, atom)) ?? 0) < MOST_OF_A_PREDICATE &&
    ruleIndex.isDerived(atom);

  for (const atom of starts) enqueue(atom);
  const explained: FalseAtom[] = [];
  for (const atom of queue)
    explained.push(
      yield* explainFalse(grounded, evaluator, atom, (lacking) => {
        if (isWanted(lacking)) enqueue(lacking);
      }),
    );
  return explained;
}
