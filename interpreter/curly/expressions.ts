/** What Curly adds to the shared grammar of expressions. */

import { newExpression } from "../mass/primaries.js";
import { assignmentTarget, expression, nested } from "../syntax/expressions.js";
import { chain } from "../syntax/operands.js";
import type { Parser } from "../syntax/parser.js";
import type { Token } from "../syntax/token.js";
import type { Assignment, Expression, Span } from "../syntax/tree.js";
import { definition } from "./blocks.js";

/** choice = expression ( "?" choice ":" choice )? */
export function choice(parser: Parser): Expression {
  const { start } = parser.current;
  const condition = expression(parser);
  if (!parser.at("?")) {
    return condition;
  }

  const mark = parser.advance();
  const chosen = nested(parser, mark, choice);
  const branches = [{ condition, body: [chosen], start, end: parser.previous.end }];
  if (!parser.at(":")) {
    parser.expected(`':' for the '?' on line ${parser.lineOf(mark.start)}`);
  }

  const otherwise = [nested(parser, parser.advance(), choice)];
  return { kind: "if", branches, otherwise, start, end: parser.previous.end };
}

/** curlyPrimary = "function" definition | new | "this" | "self" | ( "++" | "--" ) chain */
export function curlyPrimary(parser: Parser): Expression | null {
  const { text, start, end } = parser.current;

  switch (text) {
    case "function":
      return definition(parser, parser.advance());
    case "new":
      return newExpression(parser);
    case "this":
    case "self":
      parser.advance();
      return { kind: "self", start, end };
    case "++":
    case "--": {
      const sign = parser.advance();
      const operand = nested(parser, sign, chain);
      return count(parser, sign, operand, { start, end: parser.previous.end });
    }
    default:
      return null;
  }
}

/** postfix = chain ( "++" | "--" )? */
export function postfix(parser: Parser, operand: Expression): Expression {
  if (!parser.at("++") && !parser.at("--")) {
    return operand;
  }

  const sign = parser.advance();
  const span = { start: operand.start, end: sign.end };
  return { ...count(parser, sign, operand, span), givesPrevious: true };
}

function count(parser: Parser, sign: Token, operand: Expression, span: Span): Assignment {
  return {
    kind: "assignment",
    target: assignmentTarget(parser, operand, sign),
    operator: sign.text === "++" ? "+" : "-",
    operatorStart: sign.start,
    value: { kind: "literal", value: 1, start: sign.start, end: sign.end },
    ...span,
  };
}
