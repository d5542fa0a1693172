/** Finds the table in a file: its delimiter, and its header below any titles. */

import { fieldHeaded } from "./columns.js";
import { BadCsv, Problems } from "./problems.js";
import { type Row, splitRows } from "./rows.js";

const DELIMITERS = [",", ";", "\t", "|"];

/** The header is looked for in this much of the file. */
const SAMPLE_CHARACTERS = 256 * 1024;
const SAMPLE_ROWS = 50;

/** Excel's hint. When it saves the file again, it may add quotes and empty cells. */
const SEPARATOR_LINE = /^"?sep=(?<delimiter>[^\r\n"])"?[,;\t ]*(?=[\r\n])/i;

/** MS-DOS tools end a file with Ctrl-Z, and text copied from Markdown ends with a fence. */
const ENDINGS = ["\x1a", "\n```", "\n```\n", "\n```\r\n"];

export interface Table {
  readonly header: Row;
  readonly rows: readonly Row[];
}

interface Candidate {
  readonly delimiter: string;
  readonly header: Row;
  readonly knownFields: number;
}

/** Throws `BadCsv`. */
export function readTable(file: string): Table {
  const declared = SEPARATOR_LINE.exec(file);
  const ending = ENDINGS.find((candidate) => file.endsWith(candidate)) ?? "";
  const text = file.slice(declared?.[0].length, file.length - ending.length);
  if (text.trim() === "") {
    throw new BadCsv("the file is empty");
  }

  const hint = declared?.groups?.delimiter;
  const { delimiter, header } = findHeader(text, hint === undefined ? DELIMITERS : [hint]);
  const { rows, problem } = splitRows(text, delimiter);

  if (problem !== undefined) {
    const problems = new Problems();
    problems.add(problem);
    problems.throwIfAny();
  }
  return { header, rows: rows.filter((row) => row.line > header.line) };
}

/** The row that names the most fields. Failing any, the widest, for the error to point at. */
function findHeader(text: string, delimiters: readonly string[]): Omit<Candidate, "knownFields"> {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const candidates = delimiters.flatMap((delimiter) =>
    splitRows(sample, delimiter)
      .rows.slice(0, SAMPLE_ROWS)
      .map((header) => ({ delimiter, header, knownFields: countFields(header) })),
  );

  const [best] = candidates.sort(bestFirst);
  return best ?? { delimiter: ",", header: { line: 1, cells: [] } };
}

function bestFirst(one: Candidate, other: Candidate): number {
  const byLine = one.header.line - other.header.line;
  const byWidth = other.header.cells.length - one.header.cells.length;

  return (
    other.knownFields - one.knownFields || (one.knownFields > 0 && byLine) || byWidth || byLine
  );
}

function countFields({ cells }: Row): number {
  return new Set(cells.map(fieldHeaded).filter((field) => field !== undefined)).size;
}
