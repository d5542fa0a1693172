/**
 * What the parts of the code generator share.
 *
 * An expression becomes a series of statements that leave its value in a temporary. That keeps the
 * JavaScript flat however long the expression is, lets `if` and `try` be expressions, and gives each
 * operation that can fail a line of its own, by which the runtime finds its place in the script.
 *
 * Generated code uses these fixed names: `unit`, `realm`, `m` (the meter), `g` (`global`), `codes`,
 * and in each function `room`, `self`, `count` and the scratch variable `s`.
 */

import type { Block, Expression, FunctionLiteral } from "../syntax/tree.js";
import type { Linkage } from "./linkage.js";
import type { Resolution, Scope } from "./scope.js";
import type { Writer } from "./writer.js";

/** What is certain about a value's type, which saves checking it. */
export type Known = "number" | "string" | "boolean" | "null" | null;

/** A constant or a variable: code that is free to repeat and has no effect. */
export interface Operand {
  readonly code: string;
  readonly known: Known;
}

export interface Context {
  readonly resolution: Resolution;
  readonly linkage: Linkage;
  readonly scope: Scope;
  readonly out: Writer;
  /** The expression for this function's `Code`; "null" at file level. */
  readonly ownCode: string;

  /** Evaluates `node`, into a new temporary if it needs one. */
  operand(node: Expression): Operand;
  /** Evaluates `node` into the temporary `target`. */
  evaluate(node: Expression, target: string): Known;
  /** Runs `body`, leaving its value in `target` if there is one. */
  block(body: Block, target: string | null): void;
  /** Compiles the function, and gives the expression that makes a record of it. */
  closure(node: FunctionLiteral, name: string): string;
}

/** File-level code outside loops runs once, so it gets only the short, general form of each step. */
export function runsOnce({ scope, out }: Context): boolean {
  return scope.parent === null && out.loopDepth === 0;
}

/** `fast` where all of `conditions` hold, and otherwise `general`, which covers every case. */
export function fastPath(
  context: Context,
  conditions: readonly string[],
  fast: string,
  general: string,
): string {
  if (conditions.length === 0) {
    return fast;
  }
  return runsOnce(context) ? general : `${conditions.join("&&")}?${fast}:${general}`;
}

/** The tests that all of `operands` are numbers. */
export function areNumbers(...operands: readonly Operand[]): string[] {
  return operands
    .filter(({ known }: Operand): boolean => known !== "number")
    .map(({ code }: Operand): string => `typeof ${code}==="number"`);
}

export function truthOf({ linkage }: Context, { code, known }: Operand): string {
  if (known === "boolean") {
    return code;
  }

  const alsoFalse = linkage.language === "curly" ? `&&${code}!==0&&${code}!==""` : "";
  return `(${code}!==null&&${code}!==false${alsoFalse})`;
}
