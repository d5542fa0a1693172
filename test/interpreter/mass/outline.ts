import { parseMass } from "../../../interpreter/mass/parser.js";
import { Source } from "../../../interpreter/syntax/source.js";

export function parse(text) {
  return parseMass(new Source("test.ms", text));
}

/** Each problem as "line: message". */
export function problems(text) {
  const source = new Source("test.ms", text);
  return parseMass(source).problems.map(
    ({ message, offset }) => `${source.position(offset).line}: ${message}`,
  );
}

/** The tree of a valid program as s-expressions, with `;` between commands. */
export function outline(text) {
  const result = parse(text);
  if (result.problems.length > 0) {
    throw new Error(result.problems[0].message);
  }
  return result.body.map(show).join("; ");
}

function show(node) {
  if (node === null) {
    return "_";
  }
  if (Array.isArray(node)) {
    return `[${node.map(show).join(" ")}]`;
  }
  if (typeof node !== "object") {
    return String(node);
  }

  const { kind, start, end, operatorStart, ...fields } = node;
  switch (kind) {
    case "literal":
      return JSON.stringify(node.value);
    case "name":
      return node.name;
    case "operation": {
      const terms = node.terms.map((term) => `${term.operator} ${show(term.operand)}`);
      return `(${show(node.first)} ${terms.join(" ")})`;
    }
    case "unary":
      return `(${node.operator} ${show(node.operand)})`;
    case "logical":
      return `(${node.operands.map(show).join(` ${node.operator} `)})`;
    case "assignment":
      return `(${show(node.target)} ${node.operator ?? ""}= ${show(node.value)})`;
    default:
      return `(${[...(kind ? [kind] : []), ...Object.values(fields).map(show)].join(" ")})`;
  }
}
