/**
 * The apostrophe that keeps a spreadsheet from taking text for a formula. It also tells the empty
 * text from a blank cell, which is null. It is removed only from where it would have been added, so
 * a name such as 't Hooft passes both ways as it is.
 */

const NEEDS_GUARD = /^'*(?:\s*[=+\-@]|[\t\r]|$)/;

export function guard(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && NEEDS_GUARD.test(cell) ? cell.slice(1) : cell;
}
