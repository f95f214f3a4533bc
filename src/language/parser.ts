import type { Diagnostic } from "../program/diagnostics.ts";
import type { SymbolTable } from "../program/symbols.ts";
import type { Task } from "../program/task.ts";
import { Lexer } from "./lexer.ts";
import { PlainParser } from "./plain-parser.ts";
import { PlainRules } from "./plain-rules.ts";
import { recover } from "./recovery.ts";
import { Source } from "./source.ts";
import { StatementParser } from "./statement-parser.ts";
import type { ConstantDefinition, Directive, Rule } from "./syntax.ts";
import { Mistake, Token } from "./token.ts";

export type Report = (diagnostic: Diagnostic) => void;
export type ProgramDirective = Extract<Directive, { kind: "program" }>;

/** The statements of one source from one `#program` to the next. */
export interface Block {
  readonly source: Source;
  /** Undefined for the statements before the first `#program`. */
  readonly part: ProgramDirective | undefined;
  readonly rules: Rule[];
  readonly plain: PlainRules;
  /** All but `#program`, in order. */
  readonly directives: Directive[];
}

/** After this many, the text is probably not a program at all. */
export const ERROR_LIMIT = 20;
const CHARACTERS_PER_SLICE = 16_384;

class Reader {
  readonly blocks: Block[] = [];
  private block: Block;
  private errorCount = 0;
  private readonly source: Source;
  private readonly report: Report;
  private readonly lexer: Lexer;
  private readonly plainParser: PlainParser;
  private readonly parser: StatementParser;

  constructor(source: Source, symbols: SymbolTable, report: Report) {
    this.source = source;
    this.report = report;
    this.lexer = new Lexer(source.text, symbols);
    this.plainParser = new PlainParser(this.lexer, symbols);
    this.parser = new StatementParser(source, this.lexer, symbols);
    this.block = this.openBlock(undefined);
    this.lexer.next();
  }

  /** Returns whether there is more to read. */
  readSlice(): boolean {
    const lexer = this.lexer;
    const pause = lexer.start + CHARACTERS_PER_SLICE;
    while (lexer.token !== Token.End && this.errorCount < ERROR_LIMIT) {
      const start = lexer.start;
      if (start >= pause) return true;
      if (!this.plainParser.read(this.block.plain)) this.readInFull(start);
    }
    return false;
  }

  private readInFull(start: number): void {
    this.lexer.seek(start);
    try {
      for (const statement of this.parser.statement()) {
        if (statement.kind === "rule") this.block.rules.push(statement);
        else if (statement.kind === "program") this.block = this.openBlock(statement);
        else this.addDirective(statement);
      }
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const mistake = recover(this.parser, this.lexer, start, error);
      this.errorCount++;
      this.report(this.source.diagnostic("error", mistake, mistake.message, mistake.hint));
    }
  }

  /** As in clingo, what follows the inclusion of a file belongs to `base`. */
  private addDirective(directive: Directive): void {
    this.block.directives.push(directive);
    if (directive.kind !== "include" || directive.builtIn) return;
    const { source, start, end } = directive;
    this.block = this.openBlock({ kind: "program", source, start, end, name: "base", parameters: [] });
  }

  private openBlock(part: ProgramDirective | undefined): Block {
    const block = { source: this.source, part, rules: [], plain: new PlainRules(), directives: [] };
    this.blocks.push(block);
    return block;
  }
}

/** Reads a source. Mistakes are reported, and their statements left out. */
export function* parse(source: Source, symbols: SymbolTable, report: Report): Task<Block[]> {
  yield* source.countLines();
  const reader = new Reader(source, symbols, report);
  while (reader.readSlice()) yield;
  return reader.blocks;
}

/** Reads the `name=term` of a `-c` option. */
export function parseDefinition(
  text: string,
  symbols: SymbolTable,
  report: Report,
): ConstantDefinition | undefined {
  const source = new Source("<const>", text);
  const lexer = new Lexer(text, symbols);
  lexer.next();
  try {
    return new StatementParser(source, lexer, symbols).definition();
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    report(source.diagnostic("error", error, error.message, error.hint));
    return undefined;
  }
}
