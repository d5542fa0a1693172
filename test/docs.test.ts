/** Every `mass` snippet in the docs that states a result is held to it. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { holdToComments } from "./language/scripts.js";

const root = join(import.meta.dirname, "..");
const pages = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const snippets = ["README.md", ...pages].flatMap((page) => {
  const markdown = readFileSync(join(root, page), "utf8");
  return [...markdown.matchAll(/^```mass\r?\n(.*?)^```/gms)]
    .filter(([, text]) => /# (expect|error|value)\b/.test(text))
    .map(({ 1: text, index }) => [`${page}:${markdown.slice(0, index).split("\n").length}`, text]);
});

test("the docs have snippets that state a result", () => {
  expect(snippets).not.toEqual([]);
});

test.each(snippets)("%s", (_place, text) => {
  holdToComments({ text });
});
