import { withRoom } from "../support/lists.ts";
import { Budget, type Task } from "../support/task.ts";

export const SIZE = 0;
export const FLAGS = 1;
export const RESUME = 2;
export const LITERALS = 3;

export const LEARNED = 1;
export const GARBAGE = 2;
/** Holds only under the present assumption block. */
export const TEMPORARY = 4;
/** Two bits that count the reductions which a clause survives without being used again. */
export const GRACE_SHIFT = 3;
export const GRACE_MASK = 3 << GRACE_SHIFT;
export const GLUE_SHIFT = 5;
export const FLAG_MASK = (1 << GLUE_SHIFT) - 1;

/** Learned clauses up to this glue are kept for good. */
export const CORE_GLUE = 2;
/** Learned clauses up to this glue get a second reduction's grace. */
const MIDDLE_GLUE = 6;

/** The flags of a learned clause that has just been made or used. */
export function refreshed(flags: number, glue: number): number {
  const grace = glue <= MIDDLE_GLUE ? 2 : 1;
  return (flags & FLAG_MASK & ~GRACE_MASK) | (grace << GRACE_SHIFT) | (glue << GLUE_SHIFT);
}

/**
 * All clauses of three or more literals, back to back in one array. A clause is its offset:
 *
 *     [ size | glue and flags | where the search for a watch resumes | literal 0 | literal 1 | ... ]
 *
 * The first two literals are the watched ones.
 */
export class ClauseArena {
  data: Int32Array = new Int32Array(64);
  end = 0;

  add(literals: Int32Array, start: number, size: number, flags: number): number {
    const clause = this.end;
    this.end += LITERALS + size;
    if (this.end > this.data.length) this.data = withRoom(this.data, this.end);
    const data = this.data;
    data[clause + SIZE] = size;
    data[clause + FLAGS] = flags;
    data[clause + RESUME] = 2;
    for (let i = 0; i < size; i++) data[clause + LITERALS + i] = literals[start + i];
    return clause;
  }

  next(clause: number): number {
    return clause + LITERALS + this.data[clause + SIZE];
  }

  literals(clause: number): Int32Array {
    return this.data.subarray(clause + LITERALS, this.next(clause));
  }

  /** Visits every clause, with pauses. */
  *forEach(visit: (clause: number) => void): Task {
    const budget = new Budget();
    for (let clause = 0; clause < this.end; clause = this.next(clause)) {
      visit(clause);
      if (budget.spend()) yield;
    }
  }
}
