/**
 * Finds the scripts in this folder, and holds a script to its own comments:
 *
 *   # expect: TEXT                       the next line of output; any other output fails
 *   # error: KIND: MESSAGE               the run fails on this line
 *   # error at line N: KIND: MESSAGE     the run fails on line N (of whichever file)
 *   # value: JSON                        the script's value
 *   # limits: JSON,  # input: JSON       what the script is run with
 *
 * Files in a folder named `lib`, `modules` or `node_modules` are there to be required.
 */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { evaluate } from "../interpreter/evaluate.js";

const root = import.meta.dirname;

export const scripts = readdirSync(root, { recursive: true })
  .filter((path) => path.endsWith(".ms") && !/(^|\/)(lib|modules|node_modules)\//.test(path))
  .sort()
  .map((path) => ({
    path,
    text: readFileSync(join(root, path), "utf8"),
    read: readerIn(join(root, dirname(path))),
  }));

export function directive(text, name) {
  const json = text.match(new RegExp(`# ${name}: (.*)`))?.[1];
  return json === undefined ? undefined : JSON.parse(json);
}

function expectedError(text) {
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    const found = line.match(/# error(?: at line (\d+))?: (\w+): (.*)/);
    if (found !== null) {
      return { line: Number(found[1] ?? index + 1), kind: found[2], message: found[3] };
    }
  }
  return null;
}

function readerIn(folder) {
  return (file) => {
    const path = join(folder, file);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile ? readFileSync(path, "utf8") : undefined;
  };
}

export function holdToComments({ text, read }) {
  const lines = [...text.matchAll(/# expect:(?: (.*))?/g)].map((found) => `${found[1] ?? ""}\n`);
  const error = expectedError(text);
  const value = directive(text, "value");
  expect(lines.length > 0 || error !== null || value !== undefined, "states nothing").toBe(true);

  const run = evaluate(text, {
    limits: directive(text, "limits"),
    input: directive(text, "input"),
    read,
  });

  const { line, kind, message } = run.error ?? {};
  expect(run.error && { line, kind, message }).toEqual(error);
  expect(run.output.replace(/[^\n]$/, "$&\n")).toBe(lines.join(""));
  if (value !== undefined) {
    expect(run.value).toEqual(value);
  }
}
