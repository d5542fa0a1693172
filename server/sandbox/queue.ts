/** A bounded queue in which owners take turns, and none may hold more than half of the places. */

import { SandboxRefusal } from "./executor.js";

export class FairQueue<Item extends { readonly owner: string }> {
  /** No line is empty. The map's order is the order of turns. */
  private readonly lines = new Map<string, Item[]>();
  size = 0;

  constructor(private readonly capacity: number) {}

  /** Throws `SandboxRefusal` when there is no place for the item. */
  add(item: Item): void {
    const line = this.lines.get(item.owner) ?? [];
    const share = Math.max(1, Math.ceil(this.capacity / 2));

    if (line.length >= share) {
      throw new SandboxRefusal("share", `Too many of your scripts are waiting (at most ${share})`);
    }
    if (this.size >= this.capacity) {
      throw new SandboxRefusal("full", `Too many scripts are waiting (at most ${this.capacity})`);
    }

    line.push(item);
    this.lines.set(item.owner, line);
    this.size += 1;
  }

  /** Returns an item to the head of its owner's line. It was admitted once, so it always fits. */
  putBack(item: Item): void {
    this.lines.set(item.owner, [item, ...(this.lines.get(item.owner) ?? [])]);
    this.size += 1;
  }

  /** False if the item is not waiting. */
  remove(item: Item): boolean {
    const line = this.lines.get(item.owner) ?? [];
    const place = line.indexOf(item);
    if (place === -1) {
      return false;
    }

    line.splice(place, 1);
    if (line.length === 0) {
      this.lines.delete(item.owner);
    }
    this.size -= 1;
    return true;
  }

  /** The oldest item of the first owner with room. An owner that is passed over keeps its turn. */
  take(roomFor: (owner: string) => number): Item | undefined {
    for (const [owner, line] of this.lines) {
      if (roomFor(owner) > 0) {
        this.lines.delete(owner);
        if (line.length > 1) {
          this.lines.set(owner, line);
        }
        this.size -= 1;
        return line.shift();
      }
    }
    return undefined;
  }

  /** How many items could start now, given runners for them. */
  countStartable(roomFor: (owner: string) => number): number {
    let count = 0;
    for (const [owner, line] of this.lines) {
      count += Math.min(line.length, roomFor(owner));
    }
    return count;
  }

  takeAll(): Item[] {
    const items = [...this.lines.values()].flat();
    this.lines.clear();
    this.size = 0;
    return items;
  }
}
