import type { SyntaxProblem } from "./diagnostic.js";
import { shorten } from "./shorten.js";
import type { Span } from "./tree.js";

/** `"a#{x}b#{y}c"` is a head, the tokens of x, a middle, the tokens of y and a tail. */
type StringKind = "string" | "stringHead" | "stringMiddle" | "stringTail" | "unclosedString";

export type TokenKind =
  StringKind | "name" | "keyword" | "symbol" | "number" | "comment" | "endOfFile";

export interface Token extends Span {
  readonly kind: TokenKind;
  /**
   * The spelling of a name (in NFC), keyword or symbol. It is empty for other tokens, so a string
   * never matches a keyword.
   */
  readonly text: string;
  /** The value of a number, or of a segment of a string. */
  readonly value: number | string | null;
  /** Line ends are not tokens, so a grammar can ignore them wherever it wants to. */
  readonly startsLine: boolean;
  /**
   * The indentation of the token's line. It is used for error recovery and formatting, never for
   * meaning.
   */
  readonly indent: number;
  /** What is wrong inside the token, such as an unknown escape. */
  readonly problem: SyntaxProblem | null;
}

export function isWord(token: Token): boolean {
  return token.kind === "name" || token.kind === "keyword";
}

export function opensBracket({ kind, text }: Token): boolean {
  const opensValue = kind === "stringHead" || kind === "stringMiddle";
  return text === "(" || text === "[" || text === "{" || opensValue;
}

export function closesBracket(token: Token): boolean {
  return token.text === ")" || token.text === "]" || token.text === "}" || resumesString(token);
}

export function resumesString(token: Token): boolean {
  return token.kind === "stringMiddle" || token.kind === "stringTail";
}

const LONGEST_QUOTATION = 40;

/** Quotes source text for a message, shortened because a name may be as long as the file. */
export function quote(text: string): string {
  return `'${shorten(text, LONGEST_QUOTATION)}'`;
}

export function describe(token: Token): string {
  switch (token.kind) {
    case "name":
    case "keyword":
      return quote(token.text);
    case "symbol":
      return /^\p{C}/u.test(token.text) ? describeInvisible(token.text) : quote(token.text);
    case "number":
      return "a number";
    case "string":
    case "stringHead":
    case "unclosedString":
      return "a string";
    case "stringMiddle":
    case "stringTail":
      return "'}'";
    case "comment":
      return "a comment";
    case "endOfFile":
      return "the end of the file";
  }
}

function describeInvisible(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return `the character U+${digits.padStart(4, "0")}`;
}
