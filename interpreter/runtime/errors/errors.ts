/**
 * The ways a script ends early. None extends `Error`, so none carries a JavaScript stack that could
 * leak. A real `Error` that passes through a script is a bug in the host.
 */

import { shorten } from "../../syntax/shorten.js";
import type { Source } from "../../syntax/source.js";
import type { LimitName } from "../host.js";
import type { ErrorKind } from "../outcome.js";
import type { Value } from "../values/values.js";
import { captureTrace, type Trace } from "./trace.js";

/** A failure that `catch` can catch. */
export class ScriptError {
  constructor(
    readonly kind: Exclude<ErrorKind, "LimitError">,
    readonly message: string,
    readonly trace: Trace = captureTrace(),
  ) {}
}

/** What `throw value` raises. Its message is worked out only if nothing catches it. */
export class ThrownValue extends ScriptError {
  constructor(
    readonly value: Value,
    trace?: Trace,
  ) {
    super("Error", "", trace);
  }
}

/** A mistake in the main script or in a module that it requires. */
export class SourceError extends ScriptError {
  constructor(
    message: string,
    readonly source: Source,
    readonly offset: number,
  ) {
    super("SyntaxError", message);
  }
}

/** Ends the run: `catch` does not see it, and `finally` does not run. */
export class LimitExceeded {
  readonly trace: Trace = captureTrace();

  constructor(
    readonly limit: LimitName,
    readonly message: string,
  ) {}
}

/** The host cancelled the run. Like a limit, this skips `catch` and `finally`. */
export class Cancelled {}

const QUOTED_LENGTH = 60;

/** Quotes a name or other text from the script, shortened to fit in a message. */
export function quote(text: string): string {
  return `'${shorten(text, QUOTED_LENGTH)}'`;
}
