import { LEXICON } from "./mass/lexicon.js";
import { parseMass } from "./mass/parser.js";
import type { ParseResult } from "./syntax/diagnostic.js";
import type { Lexicon } from "./syntax/scanner.js";
import type { Language, Source } from "./syntax/source.js";

const PARSERS: Readonly<Record<Language, (source: Source) => ParseResult>> = { mass: parseMass };

export const LEXICONS: Readonly<Record<Language, Lexicon>> = { mass: LEXICON };

export function parse(source: Source, language: Language): ParseResult {
  return PARSERS[language](source);
}
