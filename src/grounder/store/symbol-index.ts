import type { SymbolId } from "../../program/symbols.ts";
import type { Memory } from "./memory.ts";
import { TupleTable } from "./tuple-table.ts";

/** Numbers symbols, or atoms, from 0, in order of arrival, and keeps an integer for each. */
export class SymbolIndex {
  readonly table: TupleTable;
  private readonly picks = new Int32Array(1);
  private readonly key = new Int32Array(1);

  constructor(memory: Memory) {
    this.table = new TupleTable(memory, 1, 1);
  }

  add(symbol: SymbolId): number {
    this.key[0] = symbol;
    return this.table.insert(this.key, 0, this.picks);
  }

  find(symbol: SymbolId): number {
    this.key[0] = symbol;
    return this.table.find(this.key, 0, this.picks);
  }

  symbol(row: number): SymbolId {
    return this.table.rows[2 * row];
  }
}
