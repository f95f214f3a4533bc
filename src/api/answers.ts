import { sortBy } from "../arrays/sorting.ts";
import { inSlices, type Task } from "../arrays/task.ts";
import type { GroundProgram } from "../program/ground-program.ts";
import { compareSymbols } from "../program/symbol-order.ts";
import type { SymbolId } from "../program/symbols.ts";
import type { ModelView } from "../solver/types.ts";

/** A copy of a model that outlasts the search. */
export interface Answer {
  readonly number: number;
  readonly costs: readonly number[];
  readonly optimal: boolean;
  readonly consequences: ModelView["consequences"];
  /** Rows of the program's outputs. Once `sorted`, they are in the order of their symbols, each symbol once. */
  rows: number[];
  sorted: boolean;
}

const WORK_PER_SLICE = 8192;
const ROWS_PER_SLICE = 4096;

/**
 * Takes models from the solver and puts them in order. The first ones are sorted one by one, since they may
 * show little of a large program. Once that has cost as much as sorting all outputs, those are sorted instead.
 */
export class AnswerReader {
  private order: number[] = [];
  private effort = 0;

  constructor(private readonly program: GroundProgram) {}

  take(view: ModelView): Answer {
    const { order } = this;
    const { items: symbols, size } = this.program.outputs.symbols;
    const rows: number[] = [];
    const sorted = order.length === size;
    if (sorted) {
      let last = 0;
      for (let i = 0; i < size; i++) {
        const row = order[i];
        if (!view.shows(row) || symbols[row] === last) continue;
        last = symbols[row];
        rows.push(row);
      }
    } else {
      for (let row = 0; row < size; row++) if (view.shows(row)) rows.push(row);
    }
    const { number, costs, optimal, consequences } = view;
    return {
      number,
      costs: costs.slice(),
      optimal,
      consequences: consequences && { ...consequences },
      rows,
      sorted,
    };
  }

  /** It may be dropped at any pause, and begun again. */
  *sort(answer: Answer): Task {
    if (answer.sorted) return;
    const { items: symbols, size } = this.program.outputs.symbols;
    if (this.effort > 2 * size) {
      this.order = yield* this.sortRows(Array.from({ length: size }, (_, row) => row));
      this.effort = 0;
    }
    if (size > WORK_PER_SLICE) yield;
    this.effort += answer.rows.length;
    const rows = yield* this.sortRows(answer.rows.slice());
    let kept = Math.min(1, rows.length);
    yield* inSlices(1, rows.length, (from, to) => {
      for (let i = from; i < to; i++)
        if (symbols[rows[i]] !== symbols[rows[kept - 1]]) rows[kept++] = rows[i];
    });
    rows.length = kept;
    answer.rows = rows;
    answer.sorted = true;
  }

  /** What `convert` gives for the symbol of each row. It is called once a row, and remembered in `cache`. */
  *convert<Item>(
    answer: Answer,
    cache: (Item | undefined)[],
    convert: (symbol: SymbolId) => Item,
  ): Task<Item[]> {
    if (!answer.sorted) yield* this.sort(answer);
    const { symbols } = this.program.outputs;
    while (cache.length < symbols.size) if (cache.push(undefined) % WORK_PER_SLICE === 0) yield;
    const items: Item[] = [];
    for (const row of answer.rows) {
      cache[row] ??= convert(symbols.items[row]);
      if (items.push(cache[row] as Item) % ROWS_PER_SLICE === 0) yield;
    }
    return items;
  }

  private sortRows(rows: number[]): Task<number[]> {
    const table = this.program.symbols;
    const symbols = this.program.outputs.symbols.items;
    return sortBy(rows, (left, right) => compareSymbols(table, symbols[left], symbols[right]) <= 0);
  }
}
