import { parse } from "./parse.js";
import type { Diagnostic, SyntaxProblem } from "./syntax/diagnostic.js";
import { type Language, Source } from "./syntax/source.js";

/** Finds the mistakes in `text` without running it. */
export function check(text: string, language: Language): Diagnostic[] {
  const source = new Source("", text);
  return parse(source, language).problems.map(
    ({ message, offset }: SyntaxProblem): Diagnostic => ({
      severity: "error",
      message,
      ...source.position(offset),
    }),
  );
}
