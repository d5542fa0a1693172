import { condition } from "../syntax/expressions.js";
import type { Parser } from "../syntax/parser.js";
import { describe } from "../syntax/token.js";
import type { Block, Branch, Catch, Command, Define, If, Name, Try } from "../syntax/tree.js";
import { atBlock, atCommandEnd, block, body, definition, endCommand, header } from "./blocks.js";
import { forCommand, foreachCommand, variables, whileCommand } from "./loops.js";

/** command = ";" | block | if | while | for | foreach | try | function | simple ";" */
export function command(parser: Parser): Command | Block {
  if (atBlock(parser)) {
    return block(parser);
  }

  switch (parser.current.text) {
    case ";":
      parser.advance();
      return [];
    case "if":
      return ifCommand(parser);
    case "while":
      return whileCommand(parser);
    case "for":
      return forCommand(parser);
    case "foreach":
      return foreachCommand(parser);
    case "try":
      return tryCommand(parser);
    case "function":
      return functionCommand(parser);
    case "}":
      return stray(parser, "no block is open");
    case "else":
      return stray(parser, "no 'if' comes right before it");
    case "catch":
    case "finally":
      return stray(parser, "no 'try' comes right before it");
    default: {
      const read = simple(parser);
      endCommand(parser);
      return read;
    }
  }
}

function stray(parser: Parser, reason: string): never {
  const { current, context } = parser;
  if (parser.at("}") && context.opener !== null) {
    parser.expected("a command");
  }
  return parser.failMisplaced(`found ${describe(current)}, but ${reason}`, current.start);
}

/** simple = variables | "break" | "continue" | "return" expression? | "throw" expression | expression */
function simple(parser: Parser): Command | Block {
  const { text, start, end } = parser.current;

  switch (text) {
    case "var":
      return variables(parser);
    case "break":
    case "continue":
      parser.advance();
      if (!parser.context.inLoop) {
        parser.reportMisplaced(`found '${text}' outside the body of a loop`, start);
      }
      return { kind: text, start, end };
    case "return": {
      parser.advance();
      const value = atCommandEnd(parser) ? null : parser.grammar.expression(parser);
      return { kind: "return", value, start, end: parser.previous.end };
    }
    case "throw": {
      parser.advance();
      const value = parser.grammar.expression(parser);
      return { kind: "throw", value, start, end: parser.previous.end };
    }
    default:
      return parser.grammar.expression(parser);
  }
}

/** if = branch ( "else" branch )* ( "else" body )? */
function ifCommand(parser: Parser): If {
  const { start } = parser.current;
  const branches = [branch(parser)];

  let otherwise: Block | null = null;
  while (otherwise === null && parser.accept("else")) {
    if (parser.at("if")) {
      branches.push(branch(parser));
    } else {
      otherwise = body(parser);
    }
  }
  return { kind: "if", branches, otherwise, start, end: parser.previous.end };
}

/** branch = "if" "(" condition ")" body */
function branch(parser: Parser): Branch {
  const { start } = parser.advance();
  const test = header(parser, condition);
  return { condition: test, body: body(parser), start, end: parser.previous.end };
}

/** try = "try" block ( catch ( "finally" block )? | "finally" block ) */
function tryCommand(parser: Parser): Try {
  const { start } = parser.advance();
  const guarded = block(parser);

  const handler = parser.at("catch") ? catchClause(parser) : null;
  const cleanup = parser.accept("finally") ? block(parser) : null;
  if (handler === null && cleanup === null) {
    parser.expected(`'catch' or 'finally' for the 'try' on line ${parser.lineOf(start)}`);
  }
  return { kind: "try", body: guarded, handler, cleanup, start, end: parser.previous.end };
}

/** catch = "catch" ( "(" NAME ")" )? block */
function catchClause(parser: Parser): Catch {
  const { start } = parser.advance();
  const name = parser.at("(") ? header(parser, (): Name => parser.name("a variable name")) : null;
  return { name, body: block(parser), start, end: parser.previous.end };
}

/** function = "function" NAME? definition */
function functionCommand(parser: Parser): Define | Define["definition"] {
  const keyword = parser.advance();
  if (parser.at("(")) {
    const anonymous = definition(parser, keyword);
    endCommand(parser);
    return anonymous;
  }

  const name = parser.name("a function name after 'function'");
  const code = definition(parser, keyword);
  return { kind: "define", name, definition: code, start: code.start, end: code.end };
}
