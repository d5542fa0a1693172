/**
 * The general implementation of the operators. Generated code handles two numbers inline, and calls
 * these for everything else.
 */

import type { ArithmeticOperator } from "../../syntax/tree.js";
import { ScriptError } from "../errors/errors.js";
import type { Meter } from "../meter.js";
import { toText } from "../values/display.js";
import { join } from "../values/strings.js";
import { describeType } from "../values/type-names.js";
import { NativeValue, type Value } from "../values/values.js";

export function add(meter: Meter, left: Value, right: Value): Value {
  if (typeof left === "string" || typeof right === "string") {
    return join(meter, joinable(meter, left), joinable(meter, right));
  }
  return asNative(left)?.quickSum?.(right) ?? arithmetic("+", left, right);
}

export function subtract(left: Value, right: Value): Value {
  return asNative(left)?.quickDifference?.(right) ?? arithmetic("-", left, right);
}

export function multiply(left: Value, right: Value): Value {
  return (
    asNative(left)?.quickProduct?.(right) ??
    asNative(right)?.quickProduct?.(left) ??
    arithmetic("*", left, right)
  );
}

function joinable(meter: Meter, value: Value): string {
  return value === null ? "" : toText(meter, value);
}

export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value): Value {
  if (typeof left !== "number" || typeof right !== "number") {
    const result = operate(left, operator, left, right) ?? operate(right, operator, left, right);
    if (result !== undefined) {
      return result;
    }

    const lists = operator === "+" && Array.isArray(left) && Array.isArray(right);
    throw mismatch(operator, left, right, lists ? "; join lists with a.concat(b)" : "");
  }

  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / divisor(right);
    case "//":
      return Math.floor(left / divisor(right));
    case "%":
      return modulo(left, divisor(right));
    case "**":
      return power(left, right);
  }
}

function operate(
  operand: Value,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
): Value | undefined {
  return asNative(operand)?.operate?.(operator, left, right);
}

/** No other value has a native value's optional methods, so the slower `instanceof` is not needed. */
function asNative(value: Value): Partial<NativeValue> | null {
  return typeof value === "object" ? (value as Partial<NativeValue> | null) : null;
}

function divisor(value: number): number {
  if (value === 0) {
    throw new ScriptError("ZeroDivisionError", "division by zero");
  }
  return value;
}

function modulo(left: number, right: number): number {
  const remainder = left % right;
  return remainder !== 0 && remainder < 0 !== right < 0 ? remainder + right : remainder + 0;
}

function power(base: number, exponent: number): number {
  if (base === 0 && exponent < 0) {
    throw new ScriptError("ZeroDivisionError", "zero cannot be raised to a negative power");
  }
  if (base < 0 && !Number.isInteger(exponent)) {
    throw new ScriptError("ValueError", "a negative number cannot be raised to a fractional power");
  }
  return base ** exponent;
}

export function negate(value: Value): Value {
  if (value instanceof NativeValue && value.negated !== undefined) {
    return value.negated();
  }
  if (typeof value !== "number") {
    throw new ScriptError("TypeError", `cannot apply '-' to ${describeType(value)}`);
  }
  return -value;
}

/** Negative, zero or positive as `left` is below, at or above `right`; NaN if either is NaN. */
export function compare(meter: Meter, left: Value, right: Value): number {
  if (typeof left === "number" && typeof right === "number") {
    return left === right ? 0 : left - right;
  }
  if (typeof left === "string" && typeof right === "string") {
    meter.chargeBytes(Math.min(left.length, right.length));
    return left < right ? -1 : Number(left !== right);
  }

  const forward = asNative(left)?.compareTo?.(right);
  if (forward !== undefined) {
    return forward;
  }
  const backward = asNative(right)?.compareTo?.(left);
  if (backward !== undefined) {
    return 0 - backward;
  }

  throw new ScriptError(
    "TypeError",
    `cannot compare ${describeType(left)} with ${describeType(right)}`,
  );
}

function mismatch(operator: string, left: Value, right: Value, hint: string): ScriptError {
  return new ScriptError(
    "TypeError",
    `cannot apply '${operator}' to ${describeType(left)} and ${describeType(right)}${hint}`,
  );
}
