import { inputError, type SourceRange, TandemError } from "../program/diagnostics.ts";
import type { AspSymbol } from "./symbols.ts";
import type { GroundingOptions, TermFunction } from "./types.ts";

/** Inherited properties do not count: a program must not reach `@constructor` or `@toString`. */
export function findFunction({ functions }: GroundingOptions, name: string): TermFunction | undefined {
  const found = functions && Object.hasOwn(functions, name) ? functions[name] : undefined;
  return typeof found === "function" ? found : undefined;
}

/** Calls one of the caller's functions, and converts each value that it returns. */
export function callFunction<Result>(
  call: TermFunction,
  parameters: readonly AspSymbol[],
  convert: (value: unknown) => Result,
): Result[] {
  const result = call(
    ...parameters.map((symbol) =>
      symbol.type === "number" || symbol.type === "string" ? symbol.value : symbol,
    ),
  );
  if (result === undefined) return [];
  const several = typeof result === "object" && result !== null && Symbol.iterator in result;
  return several ? Array.from(result, (value) => convert(value)) : [convert(result)];
}

export function messageOf(error: unknown): string {
  if (error instanceof TandemError) return error.diagnostics[0].message;
  return error instanceof Error ? error.message : String(error);
}

/** The error for an exception in the caller's own code, which it keeps as its `cause`. */
export function callbackError(what: string, cause: unknown, range?: SourceRange): TandemError {
  const hint = cause instanceof TandemError ? cause.diagnostics[0].hint : undefined;
  return Object.assign(inputError(`${what}: ${messageOf(cause)}`, hint, range), { cause });
}
