import type { Branch, Command, Entry, Link, Parameter, Term, When } from "./tree.js";

/** The nodes directly below `node`, in source order. A name that is being bound is not one. */
export function childrenOf(node: Command): readonly Command[] {
  switch (node.kind) {
    case "literal":
    case "name":
    case "self":
    case "break":
    case "continue":
      return [];
    case "interpolation":
      return node.parts;
    case "list":
      return node.items;
    case "object":
      return node.entries.map(({ value }: Entry): Command => value);
    case "super":
      return node.args;
    case "new":
      return [node.target, ...node.args];
    case "chain":
      return [node.head, ...node.links.flatMap(operandsOf)];
    case "unary":
      return [node.operand];
    case "operation":
      return [node.first, ...node.terms.map(({ operand }: Term): Command => operand)];
    case "logical":
      return node.operands;
    case "assignment":
      return node.target.kind === "name"
        ? [node.value]
        : [node.target.owner, ...operandsOf(node.target.link), node.value];
    case "function":
      return [
        ...node.parameters.flatMap(({ fallback }: Parameter): Command[] => present(fallback)),
        ...node.body,
      ];
    case "if":
      return [
        ...node.branches.flatMap(({ condition, body }: Branch): Command[] => [condition, ...body]),
        ...(node.otherwise ?? []),
      ];
    case "case":
      return [
        ...present(node.subject),
        ...node.clauses.flatMap(({ tests, body }: When): Command[] => [...tests, ...body]),
        ...(node.otherwise ?? []),
      ];
    case "try":
      return [...node.body, ...(node.handler?.body ?? []), ...(node.cleanup ?? [])];
    case "var":
    case "return":
    case "throw":
      return present(node.value);
    case "define":
      return [node.definition];
    case "class":
      return [...present(node.parent), ...node.methods];
    case "while":
      return [node.condition, ...(node.next ?? []), ...node.body];
    case "forIn":
      return [node.items, ...node.body];
    case "forTo":
      return [node.from, node.to, ...present(node.step), ...node.body];
  }
}

function operandsOf(link: Link): readonly Command[] {
  switch (link.kind) {
    case "property":
      return [];
    case "index":
      return [link.index];
    case "call":
    case "method":
      return link.args;
  }
}

function present(node: Command | null): Command[] {
  return node === null ? [] : [node];
}
