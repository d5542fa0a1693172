/** Gives Mass its standard layout, and checks that nothing but the layout has changed. */

import { parseMass } from "../mass/parser.js";
import type { SyntaxProblem } from "../syntax/diagnostic.js";
import { Source } from "../syntax/source.js";
import type { Block } from "../syntax/tree.js";
import { layOut } from "./layout.js";
import { printNode } from "./nodes.js";
import { cutIntoPieces, type Piece } from "./pieces.js";
import { Printer } from "./printer.js";

export type Formatted =
  | { readonly kind: "formatted"; readonly text: string }
  | { readonly kind: "refused"; readonly problems: readonly SyntaxProblem[] };

/**
 * The layout heeds the author's line ends, so dropping an odd one can change what suits the code
 * around it. Printing again settles that.
 */
const MOST_PASSES = 5;

const POSITIONS: ReadonlySet<string> = new Set(["start", "end", "operatorStart"]);

/** The text has `\n` line ends and no byte-order mark, like that of a `Source`. */
export function formatMass(source: Source): Formatted {
  const original = parseMass(source);
  if (original.problems.length > 0) {
    return { kind: "refused", problems: original.problems };
  }

  let { text } = source;
  let { body } = original;
  let pieces = cutIntoPieces(source);
  const comments = commentsOf(pieces);

  for (let pass = 0; pass < MOST_PASSES; pass += 1) {
    const printed = new Source(source.file, print(body, pieces));
    if (printed.text === text) {
      break;
    }

    const parsed = parseMass(printed);
    text = printed.text;
    body = parsed.body;
    pieces = cutIntoPieces(printed);

    const isSame = isSameTree(original.body, body) && commentsOf(pieces) === comments;
    if (parsed.problems.length > 0 || !isSame) {
      const message = "formatting would change more than the layout; this is a bug in Massbox";
      return { kind: "refused", problems: [{ message, offset: 0 }] };
    }
  }
  return { kind: "formatted", text };
}

function print(body: Block, pieces: readonly Piece[]): string {
  const printer = new Printer(pieces, printNode);
  const file = printer.open(true);

  printer.commands(file, body);
  printer.break(file, "");
  printer.comments();
  printer.mark("close", file);
  return layOut(printer.steps);
}

function commentsOf(pieces: readonly Piece[]): string {
  return pieces
    .flatMap(({ trailing, above }) => (trailing === null ? above : [trailing, ...above]))
    .map(({ text }): string => text)
    .join("\n");
}

function isSameTree(first: Block, second: Block): boolean {
  const pending: [unknown, unknown][] = [[first, second]];

  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const [one, other] = pair;
    if (!isComposite(one) || !isComposite(other)) {
      if (one !== other) {
        return false;
      }
      continue;
    }

    const keys = Object.keys(one);
    if (keys.length !== Object.keys(other).length) {
      return false;
    }
    for (const key of keys) {
      if (!POSITIONS.has(key)) {
        pending.push([one[key], other[key]]);
      }
    }
  }
  return true;
}

function isComposite(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
