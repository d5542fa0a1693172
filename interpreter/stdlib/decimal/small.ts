/**
 * Nearly all amounts have fewer than 16 digits. A float holds their units exactly, and adds and
 * multiplies them several times as fast as a BigInt.
 */

import type { ArithmeticOperator } from "../../syntax/tree.js";
import { MOST_PLACES } from "./amount.js";

/** As `Amount`, with the units in `small`: a safe integer, or NaN if they are too large for one. */
export interface SmallAmount {
  readonly small: number;
  readonly places: number;
}

export const EXACT_POWERS: readonly number[] = Array.from(
  { length: 16 },
  (_: unknown, power: number): number => Number(`1e${power}`),
);

/** Returns NaN for a result that may have been rounded, and zero for minus zero. */
export function ifExact(units: number): number {
  return Math.abs(units) <= Number.MAX_SAFE_INTEGER ? units + 0 : Number.NaN;
}

export function smallUnitsAt({ small, places }: SmallAmount, wanted: number): number {
  return wanted === places ? small : ifExact(small * (EXACT_POWERS[wanted - places] ?? Number.NaN));
}

export function placesOfResult(
  operator: ArithmeticOperator,
  left: SmallAmount,
  right: SmallAmount,
): number {
  return operator === "*" ? left.places + right.places : Math.max(left.places, right.places);
}

/** The units of the result at `places`, or NaN if it takes BigInt arithmetic. */
export function calculateSmall(
  operator: ArithmeticOperator,
  left: SmallAmount,
  right: SmallAmount,
  places: number,
): number {
  switch (operator) {
    case "+":
      return ifExact(smallUnitsAt(left, places) + smallUnitsAt(right, places));
    case "-":
      return ifExact(smallUnitsAt(left, places) - smallUnitsAt(right, places));
    case "*":
      return places <= MOST_PLACES ? ifExact(left.small * right.small) : Number.NaN;
    default:
      return Number.NaN;
  }
}
