/**
 * Every kind of value that a script can hold. No other JavaScript value ever reaches a script.
 *
 * `undefined` is not a value: the runtime uses it for "not set" and "not found".
 */

import type { FunctionInfo } from "../../syntax/translation.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import type { Builtin } from "../builtins/builtin.js";
import type { FileScope } from "../linking/file-scope.js";
import type { Unit } from "../linking/unit.js";
import type { Meter } from "../meter.js";
import type { Realm } from "../realm.js";
import type { MassClass } from "./classes.js";

export type Value =
  null | boolean | number | string | Value[] | MassObject | MassFunction | MassClass | NativeValue;

/**
 * A plain object or an instance. It starts with its fields in JavaScript properties, where V8's
 * hidden classes make `o.name` fast, and moves them to `table` once it is used as a dictionary.
 * Only objects.ts, classes.ts and generated code know this.
 */
export interface MassObject {
  table: Map<string, Value> | null;
  readonly instanceOf?: MassClass;
  [slot: `$${string}`]: Value | undefined;
}

/** A variable that more than one function can see. */
export class Cell {
  constructor(public value: Value | undefined) {}
}

/**
 * The variable of one iteration of a loop, where a function made in the body assigns it. Until the
 * iteration ends, such a write also goes to `afterLoop`, the variable that outlives the loop. No
 * iteration outlasts a run, so a snapshot stores this as a plain cell.
 */
export class TurnCell extends Cell {
  constructor(
    value: Value,
    public afterLoop: Cell | undefined,
  ) {
    super(value);
  }
}

/**
 * How every function is called. `room` is how many more calls may nest, `self` is the receiver of
 * `o.f()`, and `count` is the number of arguments.
 */
export type Invoke<This = MassFunction> = (
  this: This,
  room: number,
  self: Value | undefined,
  count: number,
  ...args: Value[]
) => Value;

/** Having `invoke` is what makes a value a function, for generated code as for the runtime. */
export interface MassFunction {
  readonly invoke: Invoke;
  readonly name: string;
}

/** A function's code, linked to the file variables that it uses. */
export interface Code {
  readonly unit: Unit;
  readonly info: FunctionInfo;
}

/** A function written in a script: a record of its code and the variables it captured. */
export class Closure {
  constructor(
    readonly invoke: Invoke,
    readonly code: Code,
    readonly cells: Cell[],
  ) {}

  get name(): string {
    return this.code.info.name;
  }
}

export class NativeFunction {
  readonly invoke: Invoke;

  constructor(
    readonly builtin: Builtin,
    readonly realm: Realm,
  ) {
    this.invoke = builtin.invoke as Invoke;
  }

  get name(): string {
    return this.builtin.name;
  }
}

/** A method together with its receiver, as `account.deposit` gives it. */
export class BoundFunction {
  readonly invoke: Invoke;

  constructor(
    readonly target: Closure | NativeFunction,
    readonly self: Value,
  ) {
    this.invoke = invokeBound as Invoke;
  }

  get name(): string {
    return this.target.name;
  }
}

function invokeBound(
  this: BoundFunction,
  room: number,
  _self: Value | undefined,
  count: number,
  ...args: Value[]
): Value {
  return this.target.invoke(room, this.self, count, ...args);
}

/** Gives the items of a `for` loop one by one, and then `undefined`. */
export interface Cursor {
  next(): Value | undefined;
}

/** What the contents of a native value may hold in a snapshot. */
export type Part = Value | FileScope;

/** A value whose type is defined in TypeScript, such as a range. Its methods are in the library. */
export abstract class NativeValue {
  abstract get typeName(): string;
  abstract display(): string;
  abstract equals(other: Value): boolean;
  /** Returns the parts that a snapshot stores, and later passes to the type's `restore`. */
  abstract save(): Value[];

  /** The name of its `NativeType`. */
  get savedAs(): string {
    return this.typeName;
  }

  /**
   * Returns the parts that may be deeply nested or cyclic. A snapshot writes these after the value
   * itself.
   */
  saveContents?(): Part[];
  /** Returns false if the parts are invalid. Their own contents may not be restored yet. */
  restoreContents?(parts: readonly Part[]): boolean;

  /**
   * Must be implemented if `save` can give other parts later, or a delta would miss the change. It
   * takes over the state of a value that was restored from those parts.
   */
  adopt?(later: this): void;

  /** The lines that `help` gives for it. */
  explain?(): string[];
  /** Implemented by values that `new` accepts. */
  construct?(args: Value[]): Value;
  /** Implemented by values whose methods are not in the library. */
  callMethod?(name: string, args: Value[]): Value;

  /** Its read-only properties. */
  propertyNames?(): readonly string[];
  property?(name: string): Value | undefined;
  /** The string that stands for it in JSON. */
  jsonText?(): string;
  /** Implemented by a value that is a number in JSON, and that may be a key as a number may. */
  numeral?(): string;
  /**
   * A key that all equal values share, for types whose equal values can `save` differently. A value
   * that equals a number must return that number.
   */
  canonical?(): number | string;

  /**
   * This value is one of the two operands. These methods return `undefined` if the other's type
   * does not fit.
   */
  operate?(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined;
  compareTo?(other: Value): number | undefined;
  negated?(): Value;

  /**
   * The commonest cases of `operate`, in methods that are small enough for V8 to inline. This value
   * is the left operand, or either one of a product. For any other case they give `undefined`, and
   * charge nothing.
   */
  quickSum?(other: Value): Value | undefined;
  quickDifference?(other: Value): Value | undefined;
  quickProduct?(other: Value): Value | undefined;

  /**
   * A sequence implements these three, so that `for` can iterate over it and JSON writes it as an
   * array.
   */
  size?(): number;
  item?(index: number, meter: Meter): Value;
  cursor?(): Cursor;
  /** Copies a Lisp list to a Mass list, which gives it the methods and equality of lists. */
  asList?(meter: Meter): Value[];
}

export function isObject(value: Value | undefined): value is MassObject {
  return typeof value === "object" && value !== null && (value as MassObject).table !== undefined;
}

export function isFunction(value: Value | undefined): value is MassFunction {
  return (
    typeof value === "object" && value !== null && (value as MassFunction).invoke !== undefined
  );
}

export function isLispList(
  value: Value,
): value is NativeValue & Required<Pick<NativeValue, "asList" | "size" | "cursor">> {
  return value instanceof NativeValue && value.asList !== undefined;
}

/** The items of a list of either kind. For reading only: it may be the list itself. */
export function listItems(meter: Meter, value: Value): Value[] | undefined {
  if (Array.isArray(value)) {
    return value;
  }
  return isLispList(value) ? value.asList(meter) : undefined;
}

export function isTrue(value: Value): boolean {
  return value !== null && value !== false;
}
