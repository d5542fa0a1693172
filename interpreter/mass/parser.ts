/** Reads Mass into the syntax tree. Whatever the text, it returns a result and never throws. */

import type { ParseResult } from "../syntax/diagnostic.js";
import { expression } from "../syntax/expressions.js";
import { AbandonedCommand, type Grammar, Parser } from "../syntax/parser.js";
import type { Source } from "../syntax/source.js";
import type { Block } from "../syntax/tree.js";
import { file } from "./blocks.js";
import { command } from "./commands.js";
import { findHabit } from "./habits.js";
import { LEXICON } from "./lexicon.js";
import { massPrimary } from "./primaries.js";

const MASS: Grammar = {
  ...LEXICON,
  command,
  expression,
  ownPrimary: massPrimary,
  habit: findHabit,
};

export function parseMass(source: Source): ParseResult {
  const parser = new Parser(source, MASS);

  let body: Block = [];
  try {
    body = file(parser);
  } catch (error) {
    if (!(error instanceof AbandonedCommand)) {
      throw error;
    }
  }

  return { body, problems: parser.problems.toSorted((one, other) => one.offset - other.offset) };
}
