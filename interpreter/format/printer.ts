/**
 * The state that printing rules share. The tree says what comes next, and the rules copy it from
 * the source piece by piece, so literals keep their spelling and no comment can be passed over.
 */

import type { Block, Command, Span } from "../syntax/tree.js";
import type { Group, Step } from "./layout.js";
import { followsComment, type Piece } from "./pieces.js";

/** Where a node stands, which decides whether parentheses around it say anything. */
export type Place = "condition" | "owner" | "value";

type Rule = (printer: Printer, node: Command, place: Place) => void;

export class Printer {
  readonly steps: Step[] = [];
  /** Where the command last begun starts, with its parentheses. */
  commandStart = 0;

  private index = 0;
  private commentsArePrinted = false;

  /** Rules recurse through `rule`, not through imports. */
  constructor(
    private readonly pieces: readonly Piece[],
    private readonly rule: Rule,
  ) {}

  get current(): Piece {
    return this.peek(0);
  }

  peek(distance: number): Piece {
    const piece = this.pieces[this.index + distance];
    if (piece === undefined) {
      throw new Error("the formatter read past the end of the file");
    }
    return piece;
  }

  /** How many pieces lie between the current one and `offset`. */
  distanceTo(offset: number): number {
    let low = this.index;
    let high = this.pieces.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.pieces[middle]?.start ?? offset) < offset) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - this.index;
  }

  /** Whether any piece after the current one, up to `offset`, passes `test`. */
  anyBefore(offset: number, test: (piece: Piece) => boolean): boolean {
    for (let distance = 1; this.peek(distance).start < offset; distance += 1) {
      if (test(this.peek(distance))) {
        return true;
      }
    }
    return false;
  }

  spansLines({ end }: Span): boolean {
    return this.anyBefore(end, ({ startsLine }): boolean => startsLine);
  }

  node(node: Command, place: Place = "value"): void {
    this.rule(this, node, place);
  }

  /** Prints each command after a break of `group`. */
  commands(group: Group, body: Block, flat: string = " "): void {
    for (const command of body) {
      this.break(group, flat);
      this.startParagraph();
      this.commandStart = this.current.start;
      this.node(command);
    }
  }

  text(text: string): void {
    this.steps.push({ kind: "text", text });
  }

  /** Copies the current piece. */
  take(after: string = ""): void {
    this.comments();
    this.text(this.current.text + after);
    this.drop();
  }

  takeSpaced(): void {
    this.text(" ");
    this.take(" ");
  }

  /** Passes the current piece, and prints only its comments. */
  drop(): void {
    this.comments();
    this.index += 1;
    this.commentsArePrinted = false;

    const { trailing } = this.current;
    if (trailing !== null) {
      this.steps.push({ kind: "trailing", comment: trailing });
    }
  }

  /** Prints the comments above the current piece, once. */
  comments(): void {
    if (!this.commentsArePrinted) {
      for (const comment of this.current.above) {
        this.steps.push({ kind: "comment", comment });
      }
    }
    this.commentsArePrinted = true;
  }

  /** Prints what stands above a command, a clause or an item: comments and a blank line. */
  startParagraph(): void {
    this.comments();
    if (this.current.afterBlankLine) {
      this.steps.push({ kind: "blank" });
    }
  }

  open(forced: boolean = false): Group {
    const group = { forced };
    this.mark("open", group);
    return group;
  }

  mark(kind: "open" | "close" | "indent" | "dedent" | "comma", group: Group): void {
    this.steps.push({ kind, group });
  }

  /** A place where the line may end. If it did in the source, the whole group stays broken. */
  break(group: Group, flat: string): void {
    group.forced ||= this.current.startsLine;
    this.steps.push({ kind: "break", group, flat });
  }

  /** Ends an indented part. The comments at its foot still belong inside. */
  dedent(group: Group): void {
    if (followsComment(this.current)) {
      this.break(group, "");
      this.comments();
    }
    this.mark("dedent", group);
  }
}
