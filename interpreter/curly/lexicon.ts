import type { Lexicon } from "../syntax/scanner.js";

export const CURLY_LEXICON: Lexicon = {
  keywords: new Set([
    ...["if", "else", "while", "for", "foreach", "in", "break", "continue", "return"],
    ...["try", "catch", "finally", "throw", "var", "function", "new", "self", "this"],
    ...["and", "or", "not", "null", "true", "false"],
  ]),
  comment: /\/\/[^\n]*|\/\*.*?\*\//sy,
  ownSymbol: /--/y,
};
