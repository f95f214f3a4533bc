import { inputError, TandemError } from "../../program/diagnostics.ts";
import { checkOptions, SOLVE_RULES } from "../check-options.ts";
import { toSource, toSources } from "../inputs.ts";
import { FoundModel, toStream } from "../model.ts";
import { toSymbol } from "../symbols.ts";
import { callbackError, callFunction, findFunction, messageOf } from "../term-functions.ts";
import type {
  Model,
  ModelStream,
  Program,
  SolveOptions,
  SolveResult,
  Summary,
  TermFunction,
} from "../types.ts";
import { deliver } from "./mailbox.ts";
import {
  type FromWorker,
  type PackedSymbols,
  type Port,
  type StartMessage,
  SymbolPacker,
  SymbolUnpacker,
  type ToWorker,
  WINDOW,
} from "./protocol.ts";

/** A new worker. If it dies, its last message is a `crash`. */
export interface Thread extends Port<ToWorker, FromWorker> {
  /** Whether the worker keeps the process alive. It must not while its models wait for a loop that is gone. */
  hold?(held: boolean): void;
  terminate(): void;
}

export async function solveIn(
  spawn: () => Thread,
  program: Program,
  options: SolveOptions,
): Promise<SolveResult> {
  const stream = toStream(call(spawn, "solve", program, options));
  const models: Model[] = [];
  for await (const model of stream) models.push(model);
  return { ...(stream.summary as Summary), models };
}

export function modelsIn(spawn: () => Thread, program: Program, options: SolveOptions): ModelStream {
  return toStream(call(spawn, "models", program, options));
}

/** Each call has a worker of its own, so that calls share nothing and an abort takes effect at once. */
async function* call(
  spawn: () => Thread,
  method: StartMessage["method"],
  program: Program,
  given: SolveOptions,
): AsyncGenerator<Model, Summary> {
  const options = checkOptions(given, SOLVE_RULES);
  const start = startMessage(method, program, options);
  const { signal } = options;
  signal?.throwIfAborted();
  const thread = spawn();
  const inbox: FromWorker[] = [];
  let wake: (() => void) | undefined;
  const receive = (message: FromWorker): void => {
    inbox.push(message);
    wake?.();
  };
  const abort = (): void => {
    thread.terminate();
    wake?.();
  };
  thread.listen(receive);
  signal?.addEventListener("abort", abort);
  const unpacker = new SymbolUnpacker();
  const callbacks = new Callbacks(thread, options, receive);
  try {
    sendStart(thread, start);
    for (let taken = 0; ; ) {
      signal?.throwIfAborted();
      const message = inbox.shift();
      if (!message) {
        thread.hold?.(true);
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
        thread.hold?.(false);
      } else if (message.kind === "model") {
        if (++taken % (WINDOW / 2) === 0) thread.send({ kind: "more" });
        yield new FoundModel(unpacker.unpack(message.symbols), message.costs, message.optimal);
      } else if (message.kind === "end") return message.summary;
      else if (message.kind === "error")
        throw Object.assign(new TandemError(message.diagnostics, message.cause), callbacks.failure);
      else if (message.kind === "crash") throw message.error;
      else callbacks.answer(message);
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    thread.terminate();
  }
}

function startMessage(method: StartMessage["method"], program: Program, options: SolveOptions): StartMessage {
  const { signal: _, onProgress, include, functions = {}, facts, ...plain } = options;
  // An iterator cannot be copied. Anything else is left for the worker to check.
  const copyable = (rows: unknown): unknown =>
    typeof rows === "object" && rows !== null && Symbol.iterator in rows
      ? [...(rows as Iterable<unknown>)]
      : rows;
  const entries = Object.entries(facts ?? {}).map(([name, rows]) => [name, copyable(rows)]);
  return {
    kind: "start",
    method,
    sources: toSources(program).map(({ file, content }) => ({ file, content })),
    options: { ...plain, facts: facts && Object.fromEntries(entries) },
    functionNames: Object.keys(functions).filter((name) => findFunction(options, name)),
    includes: include !== undefined,
    reportsProgress: onProgress !== undefined,
  };
}

function sendStart(thread: Thread, start: StartMessage): void {
  try {
    thread.send(start);
  } catch (error) {
    throw inputError(`the options cannot be copied to a worker: ${messageOf(error)}`);
  }
}

/** Runs the caller's functions for the worker. */
class Callbacks {
  failure: { cause?: unknown } = {};
  private undelivered: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly thread: Thread,
    private readonly options: SolveOptions,
    private readonly receive: (message: FromWorker) => void,
  ) {}

  answer(message: Extract<FromWorker, { kind: "progress" | "include" | "call" | "rest" }>): void {
    if (message.kind === "progress") this.options.onProgress?.(message.progress);
    else if (message.kind === "include") void this.include(message.path, message.from);
    else {
      if (message.kind === "call")
        this.undelivered = new TextEncoder().encode(
          JSON.stringify(this.call(message.name, message.parameters)),
        );
      this.undelivered = deliver(message.mailbox, this.undelivered);
    }
  }

  private call(name: string, parameters: PackedSymbols): PackedSymbols | { failure: string } {
    const found = findFunction(this.options, name) as TermFunction;
    try {
      return new SymbolPacker().pack(callFunction(found, new SymbolUnpacker().unpack(parameters), toSymbol));
    } catch (cause) {
      this.failure = { cause };
      return { failure: messageOf(cause) };
    }
  }

  private async include(path: string, from: string): Promise<void> {
    try {
      const found = await this.options.include?.(path, from);
      this.thread.send({ kind: "included", source: found === undefined ? undefined : toSource(found, path) });
    } catch (cause) {
      this.receive({ kind: "crash", error: callbackError(`cannot include ${JSON.stringify(path)}`, cause) });
    }
  }
}
