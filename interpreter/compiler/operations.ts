/** Generates code for operators. Numbers are handled inline, and other types by the runtime. */

import type {
  ArithmeticOperator,
  BinaryOperator,
  Expression,
  Logical,
  Operation,
  Unary,
} from "../syntax/tree.js";
import {
  areNumbers,
  type Context,
  fastPath,
  type Known,
  type Operand,
  truthOf,
  withText,
} from "./context.js";

export function operation(context: Context, node: Operation, target: string): Known {
  const { out } = context;
  let left = context.operand(node.first);

  for (const { operator, operand, start } of node.terms) {
    out.withTemporaries((): void => {
      const { code, known } = binary(context, operator, left, context.operand(operand));
      out.line(`${target}=${code};`, start);
      left = { code: target, known };
    });
  }
  return left.known;
}

/**
 * The returned `code` can throw, so the caller must put it on a line with the operator's offset.
 */
export function binary(
  context: Context,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
): Operand {
  const [a, b] = [left.code, right.code];

  switch (operator) {
    case "==":
      return { code: equality(context, left, right), known: "boolean" };
    case "!=":
      return { code: `!(${equality(context, left, right)})`, known: "boolean" };
    case "in":
      return { code: `isIn(realm,room,${a},${b})`, known: "boolean" };
    case "not in":
      return { code: `!isIn(realm,room,${a},${b})`, known: "boolean" };
    case "<":
    case ">":
    case "<=":
    case ">=": {
      const general = `compare(m,${a},${b})${operator}0`;
      const code = fastPath(context, areNumbers(left, right), `${a}${operator}${b}`, general);
      return { code, known: "boolean" };
    }
    default:
      return arithmetic(context, operator, left, right);
  }
}

function equality(context: Context, left: Operand, right: Operand): string {
  const identical = `${left.code}===${right.code}`;
  const onlyEqualsItself = ({ known, code }: Operand): boolean =>
    known === "null" || known === "boolean" || code.startsWith('"');

  if (onlyEqualsItself(left) || onlyEqualsItself(right)) {
    return identical;
  }
  const general = `equal(m,${left.code},${right.code})`;
  return fastPath(context, areNumbers(left, right), identical, general);
}

function arithmetic(
  context: Context,
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
): Operand {
  const [a, b] = [left.code, right.code];
  const general = onAnyValues(operator, a, b);
  if (operator === "+" && (left.known === "string" || right.known === "string")) {
    return { code: concatenation(context, left, right, general), known: "string" };
  }

  const [fast, ...conditions] = onNumbers(context, operator, a, b);
  const checks = areNumbers(left, right);
  return {
    code: fastPath(context, [...checks, ...conditions], fast, general),
    known: checks.length === 0 ? "number" : null,
  };
}

function onAnyValues(operator: ArithmeticOperator, a: string, b: string): string {
  switch (operator) {
    case "+":
      return `add(m,${a},${b})`;
    case "-":
      return `subtract(${a},${b})`;
    case "*":
      return `multiply(${a},${b})`;
    default:
      return `arithmetic("${operator}",${a},${b})`;
  }
}

/** One of the operands is a string. The other is usually a string or a number. */
function concatenation(context: Context, left: Operand, right: Operand, general: string): string {
  const other = left.known === "string" ? right : left;
  const joined = (text: string): string =>
    other === right ? `join(m,${left.code},${text})` : `join(m,${text},${right.code})`;
  return withText(context, other, joined, general);
}

/** The JavaScript for two numbers, and the conditions under which it means the same as in Mass. */
function onNumbers(
  { out }: Context,
  operator: ArithmeticOperator,
  a: string,
  b: string,
): [string, ...string[]] {
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return [`${a}${operator}${b}`];
    case "/":
      return [`${a}/${b}`, `${b}!==0`];
    case "//":
      return [`Math.floor(${a}/${b})`, `${b}!==0`];
    case "%":
      // Adding zero turns -0 into 0, as the runtime does. The second form is a little slower, but
      // has no fallback for a negative `a`, which would slow a loop that only calculates.
      return out.localFuel === null
        ? [`${a}%${b}+0`, `${a}>=0`, `${b}>0`]
        : [`(s=${a}%${b})+(s<0?${b}:0)`, `${b}>0`];
    case "**":
      return [`${a}**${b}`, `${a}>0`];
  }
}

export function unary(context: Context, node: Unary, target: string): Known {
  const operand = context.operand(node.operand);
  if (node.operator === "not") {
    context.out.line(`${target}=!${truthOf(context, operand)};`);
    return "boolean";
  }

  const { code, known } = operand;
  const negated = fastPath(context, areNumbers(operand), `-${code}`, `negate(${code})`);
  context.out.line(`${target}=${negated};`, node.start);
  return known === "number" ? known : null;
}

export function logical(context: Context, node: Logical, target: string): Known {
  const { out } = context;
  const done = out.label();
  let allBoolean = true;

  out.braces(`${done}:`, (): void => {
    for (const operand of node.operands) {
      const known = context.evaluate(operand, target);
      allBoolean &&= known === "boolean";
      if (operand !== node.operands.at(-1)) {
        out.line(`if(${decides(context, node, { code: target, known })})break ${done};`);
      }
    }
  });
  return allBoolean ? "boolean" : null;
}

/** Returns the run-time check that `operand` is the result, so that those after it are skipped. */
function decides(context: Context, { operator }: Logical, operand: Operand): string {
  if (operator === "??") {
    return `${operand.code}!==null`;
  }
  return `${operator === "or" ? "" : "!"}${truthOf(context, operand)}`;
}

/**
 * Emits `jump` for when the condition's truth equals `wanted`, without storing the condition's
 * value.
 */
export function jumpIf(
  context: Context,
  condition: Expression,
  wanted: boolean,
  jump: string,
): void {
  const { out } = context;

  if (condition.kind === "unary" && condition.operator === "not") {
    jumpIf(context, condition.operand, !wanted, jump);
    return;
  }

  if (condition.kind !== "logical" || condition.operator === "??") {
    out.withTemporaries((): void => {
      out.line(`if(${wanted ? "" : "!"}${truthOf(context, context.operand(condition))})${jump}`);
    });
    return;
  }

  const deciding = condition.operator === "or";
  const undecided = out.label();
  out.braces(`${undecided}:`, (): void => {
    for (const operand of condition.operands) {
      jumpIf(context, operand, deciding, deciding === wanted ? jump : `break ${undecided};`);
    }
    if (deciding !== wanted) {
      out.line(jump);
    }
  });
}
