import type { Task } from "../../arrays/task.ts";
import { toIncluded } from "../inputs.ts";
import { type AspSymbol, toSymbol } from "../symbols.ts";
import { callFunction, findFunction, hintOf, messageOf } from "../term-functions.ts";
import type { SolveOptions, TermFunction } from "../types.ts";
import { deliver } from "./mailbox.ts";
import { type PackedSymbols, SymbolPacker, SymbolUnpacker } from "./packing.ts";
import type { Failure, FromWorker, Port, ToWorker } from "./protocol.ts";

/** Runs the caller's functions for the worker. */
export class Callbacks {
  /** The first exception of one of them. */
  failure: { cause?: unknown } = {};
  private undelivered: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly port: Port<ToWorker, FromWorker>,
    private readonly options: SolveOptions,
  ) {}

  *answer(message: Extract<FromWorker, { kind: "progress" | "include" | "call" | "rest" }>): Task {
    if (message.kind === "progress") this.options.onProgress?.(message.progress);
    else if (message.kind === "include") void this.include(message.path, message.from);
    else {
      if (message.kind === "call")
        this.undelivered = new TextEncoder().encode(yield* this.call(message.name, message.parameters));
      this.undelivered = deliver(message.mailbox, this.undelivered);
    }
  }

  /** Gives the pieces of the result, or a failure, as JSON. */
  private *call(name: string, parameters: PackedSymbols): Task<string> {
    const found = findFunction(this.options.functions, name) as TermFunction;
    const pieces: string[] = [];
    try {
      const values = callFunction(found, new SymbolUnpacker().unpack(parameters));
      for (const [piece, isLast] of new SymbolPacker().pieces(toSymbols(values))) {
        pieces.push(JSON.stringify(piece));
        if (!isLast) yield;
      }
    } catch (cause) {
      return JSON.stringify(this.fail(cause));
    }
    return `[${pieces.join()}]`;
  }

  private async include(path: string, from: string): Promise<void> {
    try {
      this.port.send({
        kind: "included",
        source: toIncluded(await this.options.include?.(path, from), path),
      });
    } catch (cause) {
      this.port.send({ kind: "included", failure: this.fail(cause) });
    }
  }

  private fail(cause: unknown): Failure {
    this.failure = { cause, ...this.failure };
    return { message: messageOf(cause), hint: hintOf(cause) };
  }
}

function* toSymbols(values: Iterable<unknown>): Iterable<AspSymbol> {
  for (const value of values) yield toSymbol(value);
}
