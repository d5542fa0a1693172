/**
 * The JavaScript property names under which a script's fields and methods are kept. Generated code
 * and the runtime must agree on them, so they stand below both.
 */

export function fieldSlot(name: string): string {
  return `$${name}`;
}

export function methodSlot(name: string): string {
  return `m$${name}`;
}

export function fieldOfSlot(slot: string): string {
  return slot.slice(1);
}
