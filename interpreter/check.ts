import { parse } from "./parse.js";
import type { Diagnostic, SyntaxProblem } from "./syntax/diagnostic.js";
import { type Language, Source } from "./syntax/source.js";

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  /** The only thing wrong is that the text ends early, so a REPL should ask for another line. */
  readonly incomplete: boolean;
}

/** Finds the mistakes in `text` without running it. */
export function check(text: string, language: Language): Checked {
  const source = new Source("", text);
  const { problems } = parse(source, language);

  return {
    diagnostics: problems.map(
      ({ message, offset }: SyntaxProblem): Diagnostic => ({
        severity: "error",
        message,
        ...source.position(offset),
      }),
    ),
    incomplete:
      problems.length > 0 && problems.every(({ unfinished }: SyntaxProblem) => unfinished === true),
  };
}
