/** What `for` loops walk. Generated code walks lists itself. */

import { ScriptError } from "./errors.js";
import { ITEM_BYTES, type Meter } from "./meter.js";
import { fieldsOf } from "./objects.js";
import { describeType } from "./type-names.js";
import { type Cursor, isObject, type MassObject, NativeValue, type Value } from "./values.js";

export function cursorOver(meter: Meter, items: Value): Cursor {
  if (typeof items === "string") {
    return new IteratorCursor(items[Symbol.iterator]());
  }
  if (isObject(items)) {
    // Over a copy of the keys, so that the loop's body may add and remove fields.
    return new IteratorCursor(keysOf(meter, items).values());
  }
  if (items instanceof NativeValue && items.cursor !== undefined) {
    return items.cursor();
  }

  throw new ScriptError(
    "TypeError",
    `'for' walks a list, a string, an object or a range, but got ${describeType(items)}`,
  );
}

export function keysOf(meter: Meter, object: MassObject): string[] {
  const fields = fieldsOf(object);
  meter.allocate(fields.size * ITEM_BYTES);
  return [...fields.keys()];
}

class IteratorCursor implements Cursor {
  constructor(private readonly iterator: Iterator<Value, undefined>) {}

  next(): Value | undefined {
    return this.iterator.next().value;
  }
}

/** Why `for i = from to last step step` cannot run, given that it cannot. */
export function badLoopBounds(from: Value, last: Value, step: Value): ScriptError {
  const wrong = [from, last, step].find((bound: Value): boolean => typeof bound !== "number");
  if (wrong !== undefined) {
    return new ScriptError(
      "TypeError",
      `'for' counts with numbers, but got ${describeType(wrong)}`,
    );
  }
  return new ScriptError("ValueError", "the step of a 'for' loop cannot be 0");
}
