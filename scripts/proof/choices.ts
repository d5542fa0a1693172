/** Random choices that a seed repeats. */

import { createHash } from "node:crypto";

export class Choices {
  private made = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from 0 up to, and without, `bound`. */
  below(bound: number): number {
    return (
      createHash("sha256")
        .update(`${this.seed}:${this.made++}`)
        .digest()
        .readUInt32BE() % bound
    );
  }

  among<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }
}
