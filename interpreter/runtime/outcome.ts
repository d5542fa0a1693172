/** How an evaluation ended, as plain data that can leave the runner. */

import { shorten } from "../syntax/shorten.js";
import type { Position } from "../syntax/source.js";
import type { LimitName } from "./host.js";

export const ERROR_KINDS = [
  "SyntaxError",
  "NameError",
  "TypeError",
  "ArgumentError",
  "IndexError",
  "ValueError",
  "ZeroDivisionError",
  "ModuleError",
  "ConflictError",
  "Error",
  "LimitError",
] as const;

export type ErrorKind = (typeof ERROR_KINDS)[number];

export interface Frame extends Position {
  readonly name: string;
  readonly file: string;
}

/** The position is `null` when no line caused the error, as for a result that is too large. */
export interface ErrorReport {
  readonly kind: ErrorKind;
  readonly message: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly excerpt: string | null;
  /** Innermost first. */
  readonly stack: readonly Frame[];
  readonly limit?: LimitName;
}

export function unplacedError(kind: ErrorKind, message: string): ErrorReport {
  return { kind, message, file: null, line: null, column: null, excerpt: null, stack: [] };
}

export interface Usage {
  readonly timeMs: number;
  readonly steps: number;
  readonly memoryBytes: number;
}

/** Why JSON cannot hold the value of a run that is `ok`. */
export interface ValueError {
  /** Where the trouble is, such as `lines[2].price`. It is empty for the value as a whole. */
  readonly path: string;
  readonly reason: string;
}

const LONGEST_PATH = 200;

/** `keys` lead from the value to the part of it that `what` describes. */
export function valueErrorAt(keys: readonly (string | number)[], what: string): ValueError {
  const steps = keys.slice(0, LONGEST_PATH).map((key: string | number): string => {
    const short = typeof key === "string" ? key.slice(0, LONGEST_PATH + 1) : key;
    return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(String(short))
      ? `.${short}`
      : `[${JSON.stringify(short)}]`;
  });

  const path = steps.join("").replace(/^\./, "");
  return {
    path: shorten(path, LONGEST_PATH),
    reason: `JSON cannot hold ${what}`,
  };
}

export interface Outcome {
  readonly status: "ok" | "error" | "limit" | "cancelled";
  /** JSON text, nested at most 1,000 deep; `null` (the text) unless the status is `ok`. */
  readonly valueJson: string;
  /** Set when `valueJson` is `null` because JSON cannot hold the value. */
  readonly valueError?: ValueError;
  /** `null` unless the status is `ok`. */
  readonly display: string | null;
  readonly error: ErrorReport | null;
  readonly usage: Usage;
}
