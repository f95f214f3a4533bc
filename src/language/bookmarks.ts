import type { Lexer } from "./lexer.ts";

export const CHARACTERS_PER_SLICE = 16_384;

/** Thrown within a long list, to leave the parser. The statement must then be read again from its start. */
export class Pause {}

/** A list, as far as it is read. */
export interface List<Item> {
  readonly items: Item[];
  /** That of its tallest term. */
  height: number;
}

interface Bookmark {
  readonly list: List<unknown>;
  readonly length: number;
  /** The end of the last item. */
  readonly offset: number;
}

/**
 * Lets the recursive parser pause within a statement. A long list leaves a bookmark and throws a `Pause`. When the
 * statement is read again, the list skips to its bookmark. It is known by the end of the token that opens it.
 */
export class Bookmarks {
  private readonly byOpening = new Map<number, Bookmark>();
  /** Where this reading of the statement started, plus what it has skipped. Undefined while it must not pause. */
  private origin: number | undefined = undefined;

  constructor(private readonly lexer: Lexer) {}

  /** To be called before each reading of a statement that may pause. */
  enable(): void {
    this.origin = this.lexer.start;
  }

  /** To be called once the statement is read, or has failed. */
  clear(): void {
    this.origin = undefined;
    if (this.byOpening.size > 0) this.byOpening.clear();
  }

  /** If the list has a bookmark, moves the lexer there and returns what lies before it. */
  resume<Item>(opening: number): List<Item> | undefined {
    const bookmark = this.byOpening.size > 0 ? this.byOpening.get(opening) : undefined;
    if (!bookmark || this.origin === undefined) return undefined;
    this.origin += bookmark.offset - opening;
    this.lexer.seek(bookmark.offset);
    bookmark.list.items.length = bookmark.length;
    return bookmark.list as List<Item>;
  }

  /** Where a list that goes on from here should pause. It outruns what must be read again, to keep the total linear. */
  nextPause(): number {
    const here = this.lexer.start;
    return this.origin === undefined ? Infinity : here + CHARACTERS_PER_SLICE + (here - this.origin);
  }

  /** Leaves a bookmark after an item. */
  pause(opening: number, list: List<unknown>): Pause {
    this.byOpening.set(opening, { list, length: list.items.length, offset: this.lexer.previousEnd });
    return new Pause();
  }
}
