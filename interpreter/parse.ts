import { CURLY_LEXICON } from "./curly/lexicon.js";
import { parseCurly } from "./curly/parser.js";
import { LEXICON } from "./mass/lexicon.js";
import { parseMass } from "./mass/parser.js";
import type { ParseResult } from "./syntax/diagnostic.js";
import { type Lexicon, Scanner } from "./syntax/scanner.js";
import type { Language, Source } from "./syntax/source.js";
import type { Token } from "./syntax/token.js";

const PARSERS: Readonly<Record<Language, (source: Source) => ParseResult>> = {
  mass: parseMass,
  curly: parseCurly,
};

export const LEXICONS: Readonly<Record<Language, Lexicon>> = {
  mass: LEXICON,
  curly: CURLY_LEXICON,
};

export function parse(source: Source, language: Language): ParseResult {
  return PARSERS[language](source);
}

export function* tokensOf(source: Source, language: Language): Generator<Token> {
  const scanner = new Scanner(source, LEXICONS[language]);
  for (let token = scanner.next(); token.kind !== "endOfFile"; token = scanner.next()) {
    yield token;
  }
}
