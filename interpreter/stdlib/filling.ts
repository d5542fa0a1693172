/** Long strings made from short ones. */

import { constants } from "node:buffer";
import type { Meter } from "../runtime/meter.js";

/** `pattern` over and over, cut off at `length` characters. */
export function filling(meter: Meter, pattern: string, length: number): string {
  if (length <= 0 || pattern === "") {
    return "";
  }

  allocateText(meter, length);
  const whole = Math.floor((length - 1) / pattern.length);
  // `repeat` only links its copies. Joining makes the memory real now, while it is asked for.
  return [pattern.repeat(whole), pattern.slice(0, length - whole * pattern.length)].join("");
}

export function allocateText(meter: Meter, length: number): void {
  if (length > constants.MAX_STRING_LENGTH) {
    throw meter.exceeded("memoryMb");
  }
  meter.allocate(length);
}
