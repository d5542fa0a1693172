/** Questions about JSON text that its parsed value cannot answer, each in one flat pass. */

/**
 * Calls `visit` for each bracket, colon and comma outside strings, until it returns true. `depth`
 * counts the brackets around the mark, a bracket's own pair included.
 */
function someMark(
  text: string,
  visit: (mark: string, offset: number, depth: number) => boolean,
): boolean {
  let depth = 0;

  for (let offset = 0; offset < text.length; offset++) {
    const mark = text.charAt(offset);
    let isDone = false;

    if (mark === '"') {
      offset = closingQuote(text, offset);
    } else if (mark === "{" || mark === "[") {
      isDone = visit(mark, offset, ++depth);
    } else if (mark === "}" || mark === "]") {
      isDone = visit(mark, offset, depth--);
    } else if (mark === ":" || mark === ",") {
      isDone = visit(mark, offset, depth);
    }

    if (isDone) {
      return true;
    }
  }
  return false;
}

function closingQuote(text: string, opening: number): number {
  let offset = opening + 1;
  while (offset < text.length && text[offset] !== '"') {
    offset += text[offset] === "\\" ? 2 : 1;
  }
  return offset;
}

/** Safe on any text, so it can run before the parser does. */
export function nestsDeeperThan(text: string, most: number): boolean {
  return someMark(text, (_mark, _offset, depth) => depth > most);
}

/** The text of one member of a valid JSON object, as written. Of two with one name, the last. */
export function memberText(objectText: string, name: string): string | undefined {
  let found: string | undefined;
  let start = 0;
  let isWanted = false;

  someMark(objectText, (mark, offset, depth) => {
    if (depth === 1) {
      const piece = objectText.slice(start, offset);
      if (isWanted) {
        found = piece.trim();
      }
      isWanted = mark === ":" && JSON.parse(piece) === name;
      start = offset + 1;
    }
    return false;
  });

  return found;
}

/** The text of each element of a valid JSON array, as written. */
export function elementTexts(arrayText: string): string[] {
  const elements: string[] = [];
  let start = 0;

  someMark(arrayText, (_mark, offset, depth) => {
    if (depth === 1) {
      elements.push(arrayText.slice(start, offset).trim());
      start = offset + 1;
    }
    return false;
  });

  return elements.filter((element) => element !== "");
}
