import fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "../../src/arrays/task.ts";
import { CHARACTERS_PER_SLICE } from "../../src/language/bookmarks.ts";
import { findLongComments } from "../../src/language/comments.ts";
import { Lexer } from "../../src/language/lexer.ts";
import { parse } from "../../src/language/parser.ts";
import { Source } from "../../src/language/source.ts";
import { StatementParser } from "../../src/language/statement-parser.ts";
import { Token } from "../../src/language/token.ts";
import { SymbolTable } from "../../src/program/symbols.ts";
import { parsed, printed } from "./support.ts";

const list = (count, make, separator = ";") =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);
const pool = list(8000, (i) => `${i},X`);
const body = list(5000, (i) => `not b(${i},X)`, ",");
const withoutSource = (statements) =>
  JSON.stringify(statements, (key, value) => (key === "source" ? 0 : value));

test.each([
  ["long lists in a row", `p(${pool}) | ${list(5000, (i) => `a(${i})`, " v ")} :- ${body}, q(${pool}).`],
  [
    "long lists in long lists",
    `:- ${body}, { p(${pool}); ${list(5000, (i) => `a(${i})`)}; q(f(${pool})) } 3.`,
  ],
  ["tuples and groups", `p((${list(5000, (i) => `${i};(${i},);${i},X`)})).`],
  ["#maximize", `#maximize { ${list(5000, (i) => `${i}@1,x : a(${i}), not b`)} }.`],
])("pauses do not change the tree of %s", (_, text) => {
  const { symbols, statements, diagnostics } = parsed(text);
  const lexer = new Lexer(text, symbols);
  lexer.next();
  const atOnce = new StatementParser(new Source("test.lp", text), lexer, symbols).statement();
  expect(diagnostics).toEqual([]);
  expect(withoutSource(statements) === withoutSource(atOnce)).toBe(true);
  const pauses = [...parse(new Source("test.lp", text), symbols, expect.unreachable)].length;
  expect(pauses).toBeGreaterThan(text.length / CHARACTERS_PER_SLICE / 4);
});

test("what cannot be skipped is not read again at every pause", () => {
  const text = `p(${list(100_000, () => "X", ",")}) :- ${list(100_000, () => "b", ",")}.`;
  expect([...parse(new Source("test.lp", text), new SymbolTable(), expect.unreachable)].length).toBeLessThan(
    4,
  );
});

test("the nesting limit counts the alternatives before a pause", () => {
  // Each level adds 2 to the height, and the pool adds 2 more.
  const text = (levels) => `p(0;${"f(".repeat(levels)}X${"+1)".repeat(levels)};${pool}).`;
  expect(parsed(text(499)).diagnostics).toEqual([]);
  expect(parsed(text(500)).diagnostics[0].message).toMatch(/nested more than/);
});

test("a mistake at the end of a long statement is found, and reading goes on", () => {
  const { diagnostics, statements } = parsed(`a(X) :- ${body}\nc.\nd(X) :- e(X).`);
  expect(diagnostics.map(({ message }) => message)).toEqual(["missing dot at the end of this statement"]);
  expect(statements).toHaveLength(2);
});

test("positions are right all through a text with every kind of line end", () => {
  const ends = ["\n", "\r\n", "\r", "\u0085", "\u2028"];
  const lines = Array.from({ length: 600 }, (_, i) => `${"😀".repeat(i)}x`);
  const source = new Source("test.lp", lines.map((line, i) => line + ends[i % 5]).join(""));
  let offset = source.text.length;
  for (let i = lines.length - 1; i >= 0; i--) {
    offset = source.text.lastIndexOf("x", offset - 1);
    expect(source.position(offset)).toEqual({ line: i + 1, column: i + 1 });
  }
});

test("the lines of a long text are counted with pauses, and those of a short one not at all", () => {
  expect([...new Source("test.lp", "a.\n".repeat(1_500_000)).countLines()].length).toBeGreaterThan(3);
  expect([...new Source("test.lp", "a.\n".repeat(1000)).countLines()]).toEqual([]);
});

const LONG = 300_000;
const long = "x".repeat(LONG);

test.each([
  ["a block comment", `a. %* ${long} *% b.`],
  ["a line comment", `a. % ${long}\nb.`],
  ["nested comments", `a. %* %* ${long} *% c. % *% c.\n *% b.`],
  ["many comments", `a. ${"% c.\n %* c. *%\r\n".repeat(LONG / 10)} b.`],
  ["a comment at the end", `a. b. % ${long}`],
])("reading pauses within %s", (_, text) => {
  const result = parsed(text);
  expect([printed(result), result.diagnostics]).toEqual(["a.\nb.", []]);
  expect([...findLongComments(text)].length).toBeGreaterThan(0);
});

test("a long comment that is never closed is reported where it starts", () => {
  const { diagnostics } = parsed(`a. % ${long}\n  %* %* *% ${long}`);
  expect(diagnostics).toMatchObject([{ range: { start: { line: 2, column: 3 } } }]);
});

test("the lexer gives the same tokens with and without the long comments", () => {
  const tokens = (text, longComments) => {
    const lexer = new Lexer(text, new SymbolTable(), longComments);
    const found = [];
    do lexer.next();
    while (found.push([lexer.token, lexer.start, lexer.end]) && lexer.token !== Token.End);
    return found;
  };
  const pieces = fc.array(fc.constantFrom("%", "%*", "*%", "*", "\n", "\r", " ", '"', "a.", "#!", 0), {
    size: "medium",
    maxLength: 20,
  });
  const property = fc.property(pieces, (parts) => {
    const text = parts.map((part) => part || long).join("");
    expect(tokens(text, finish(findLongComments(text)))).toEqual(tokens(text));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a string keeps every character beside its escapes", () => {
  const characters = fc.constantFrom(
    "\\",
    '"',
    "\n",
    "n",
    "\t",
    "\r",
    "\0",
    "\x7f",
    "\u2028",
    "😀",
    "\ud800",
  );
  const property = fc.property(fc.array(characters), (parts) => {
    const value = parts.join("");
    const symbols = new SymbolTable();
    const lexer = new Lexer(`"${value.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`, symbols);
    lexer.next();
    expect([lexer.token, lexer.value]).toEqual([Token.String, symbols.string(value)]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
