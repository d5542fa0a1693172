/**
 * Finds the next command after one that failed.
 *
 * Counting brackets and `end`s would trust the very text that is wrong, and would not know that
 * `def` opens a block. Indentation shows what the writer meant, so that is what is followed.
 */

import { AbandonedCommand, type Context, type Parser } from "../syntax/parser.js";
import { closesBracket, type Token } from "../syntax/token.js";
import { spansLines } from "./habits.js";
import { BLOCK_CLOSERS } from "./lexicon.js";

const CONTINUES_LINE = /^(?:[-+*/%=<>,.([{]|[-+*/%=!<>]=|\*\*|&&|\|\||and|or)$/;

/** Skips the command that began at `first`, or passes the error on to an outer one. */
export function resumeAfter(error: unknown, parser: Parser, first: Token, context: Context): void {
  // A command that shares its line with a block's header falls together with that block.
  const canResume = first.startsLine || context.opener === null;
  if (!(error instanceof AbandonedCommand) || parser.stopped || !canResume) {
    throw error;
  }

  parser.context = context;
  while (parser.current === first || belongsTo(parser, first)) {
    // A lone quote swaps code and text for the rest of the file.
    if (spansLines(parser, parser.previous) || spansLines(parser, parser.current)) {
      parser.stopped = true;
      throw error;
    }
    parser.skip();
  }
}

function belongsTo(parser: Parser, first: Token): boolean {
  const { current, previous } = parser;
  if (current.kind === "endOfFile") {
    return false;
  }
  if (!current.startsLine || current.indent > first.indent) {
    return true;
  }
  if (current.indent < first.indent) {
    return false;
  }

  if (BLOCK_CLOSERS.has(current.text)) {
    return first.indent !== parser.context.opener?.indent;
  }
  return closesBracket(current) || current.text === "." || CONTINUES_LINE.test(previous.text);
}
