/**
 * Decides where lines break. A group is either flat or broken at all of its own breaks, and is
 * broken when it is forced or would not fit. The steps are a flat list that is measured once, so
 * the work is linear and needs no recursion.
 */

import { Page, WIDTH } from "./page.js";
import type { Comment } from "./pieces.js";

export interface Group {
  forced: boolean;
  /** Length alone never breaks it, because a group inside it breaks better. */
  yields?: boolean;
}

/** `break`, `indent`, `dedent` and `comma` take effect only if their `group` is broken. */
export type Step =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "break"; readonly group: Group; readonly flat: string }
  | { readonly kind: "open" | "close" | "indent" | "dedent" | "comma"; readonly group: Group }
  | { readonly kind: "trailing" | "comment"; readonly comment: Comment }
  | { readonly kind: "blank" };

export function layOut(steps: readonly Step[]): string {
  const widths = measure(steps);
  const broken = new Set<Group>();
  const page = new Page();

  for (const step of steps) {
    switch (step.kind) {
      case "text":
        page.write(step.text);
        break;
      case "open":
        if (breaks(step.group, page.column + (widths.get(step.group) ?? 0))) {
          broken.add(step.group);
        }
        break;
      case "close":
        broken.delete(step.group);
        break;
      case "break":
        if (broken.has(step.group)) {
          page.endLine();
        } else {
          page.write(step.flat);
        }
        break;
      case "indent":
      case "dedent":
        if (broken.has(step.group)) {
          page.shift(step.kind === "indent" ? 1 : -1);
        }
        break;
      case "comma":
        if (broken.has(step.group)) {
          page.append(",");
        }
        break;
      case "trailing":
        page.trail(step.comment);
        break;
      case "comment":
        page.comment(step.comment);
        break;
      case "blank":
        page.skipLine();
        break;
    }
  }
  return page.toString();
}

function breaks({ forced, yields }: Group, endColumn: number): boolean {
  return forced || (endColumn > WIDTH && yields !== true);
}

/** The room that each group needs when flat: up to a certain line end, or the next break after it. */
function measure(steps: readonly Step[]): Map<Group, number> {
  const widths = new Map<Group, number>();
  const reaches: number[] = [];

  // All three count columns back from the end of the text.
  let position = 0;
  let nextBreak = 0;
  let nextLineEnd = 0;

  for (const step of steps.toReversed()) {
    if (step.kind === "text") {
      const lineEnd = step.text.indexOf("\n");
      if (lineEnd !== -1) {
        nextLineEnd = position;
      }
      position += lineEnd === -1 ? step.text.length : lineEnd;
    } else if (step.kind === "break") {
      position += step.flat.length;
      nextBreak = position;
      nextLineEnd = step.group.forced ? position : nextLineEnd;
    } else if (step.kind === "trailing" || step.kind === "comment") {
      nextLineEnd = position;
    } else if (step.kind === "close") {
      reaches.push(nextBreak);
    } else if (step.kind === "open") {
      widths.set(step.group, position - Math.max(reaches.pop() ?? 0, nextLineEnd));
    }
  }
  return widths;
}
