import type { SyntaxProblem } from "./diagnostic.js";
import type { Span } from "./tree.js";

/** `"a#{x}b#{y}c"` is a head, the tokens of x, a middle, the tokens of y and a tail. */
type StringKind = "string" | "stringHead" | "stringMiddle" | "stringTail" | "unclosedString";

export type TokenKind =
  StringKind | "name" | "keyword" | "symbol" | "number" | "comment" | "endOfFile";

export interface Token extends Span {
  readonly kind: TokenKind;
  /** How a name (in NFC), keyword or symbol is spelt. Empty otherwise, so no string passes for one. */
  readonly text: string;
  /** What a number or a stretch of a string stands for. */
  readonly value: number | string | null;
  /** Line ends are not tokens, so a grammar heeds them only where it wants to. */
  readonly startsLine: boolean;
  /** The white space that opens the token's line. It guides error reports, never the meaning. */
  readonly indent: number;
  /** What is wrong inside the token, such as an unknown escape. */
  readonly problem: SyntaxProblem | null;
}

export function isWord(token: Token): boolean {
  return token.kind === "name" || token.kind === "keyword";
}

export function closesBracket(token: Token): boolean {
  return token.text === ")" || token.text === "]" || token.text === "}" || resumesString(token);
}

export function resumesString(token: Token): boolean {
  return token.kind === "stringMiddle" || token.kind === "stringTail";
}

const LONGEST_QUOTATION = 40;

/** Source text as a message shows it: a name may be as long as the file. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  return `'${shown.toWellFormed()}'`;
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
