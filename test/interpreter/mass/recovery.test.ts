import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { problems } from "./outline.js";

const lines = (text) => problems(text).map((problem) => Number.parseInt(problem, 10));

describe("each mistake is reported once, and reading resumes", () => {
  test.each([
    ["a = )\nb = 1\nc = *", [1, 3]],
    ["define f()\n  a b\n  c\n  d e\nend\ng h", [2, 4, 6]],
    ["if a === 1\n  b\nelse\n  c\nend\nd;", [1, 6]],
    ["a = {\nb: 1,\nc: 2\n}\nd;", [2, 5]],
    ["a = [1, 2\nb = 3\nc;", [2, 3]],
    ["a = b c\n.d()\ne;", [1, 3]],
    ["f(function()\n  a b\n  c d\nend)\ne;", [2, 3, 5]],
    ["class A\n  define f() a b end\n  def g()\n  end\nend\nc;", [2, 3, 6]],
    ["while a ===\nb\nbreak\nend", [1]],
    ["class A\n  define f()\n  end\na = 1\nb = 2", [4]],
    ["if a\n  if b\n    if c", [3]],
    ['a = "\\q"\nbreak\nf(b = 1)\nc = 1e999', [1, 2, 3, 4]],
    ["// it's one\na = 1\n// it's two\nb = 'c d'", [1]],
  ])("%j", (text, expected) => expect(lines(text)).toEqual(expected));
});

test.each(["a;\n", "break\n"])("the list ends at 50 problems of %j", (line) => {
  expect(problems(line.repeat(50))).toHaveLength(50);
  expect(problems(line.repeat(51))).toHaveLength(50);
});

test("a message names an invisible character and shortens a long name", () => {
  expect(problems("\0")).toEqual(["1: expected an expression, found the character U+0000"]);
  expect(problems(`a ${"b".repeat(1000)}`)).toEqual([
    `1: expected the end of the line, found '${"b".repeat(40)}…'`,
  ]);
});

describe("the scripts with one mistake give one problem", () => {
  const folder = new URL("../../language/syntax/", import.meta.url);

  test.each(readdirSync(folder))("%s", (name) => {
    const text = readFileSync(new URL(name, folder), "utf8");
    const [, message] = /SyntaxError: (.*)/.exec(text);
    expect(problems(text).map((problem) => problem.replace(/^\d+: /, ""))).toEqual([message]);
  });
});
