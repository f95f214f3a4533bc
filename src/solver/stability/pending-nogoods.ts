import type { Search } from "../../search/search.ts";
import { IntList } from "../../support/lists.ts";
import type { GeneratorLog } from "../proving/generator-log.ts";
import type { NogoodBuilder } from "./nogood.ts";

/**
 * The nogoods that one candidate has yielded, until the generator takes them. They lie back to back, each with the nodes
 * of its unfounded set, which a proof names:
 *
 *     [ literals ... | their count | nodes ... | their count ]
 */
export class PendingNogoods {
  private readonly stack = new IntList();
  private readonly list = new IntList();

  get isEmpty(): boolean {
    return this.stack.size === 0;
  }

  push({ clause, set }: NogoodBuilder): void {
    this.pushList(clause);
    this.pushList(set);
  }

  /** Moves the latest to the generator. */
  addLast(generator: Search, proof: GeneratorLog | undefined): void {
    const set = this.popList();
    proof?.beginLoop(set);
    generator.addLemma(this.popList());
    proof?.endLoop();
  }

  private pushList(list: IntList): void {
    this.stack.append(list);
    this.stack.push(list.size);
  }

  /** The result is good until the next call. */
  private popList(): IntList {
    const { stack, list } = this;
    const count = stack.pop();
    stack.size -= count;
    list
      .clear()
      .reserve(count)
      .set(stack.items.subarray(stack.size, stack.size + count));
    list.size = count;
    return list;
  }
}
