import { describe, expect, test } from "vitest";
import { evaluate } from "./evaluate.js";

function stackOf(source, files = {}) {
  const { error } = evaluate(source, { read: (file) => files[file] });
  return error.stack.map(({ name, file, line, column }) => `${name} ${file}:${line}:${column}`);
}

test("a report has the kind, the place, an excerpt and the stack, and nothing else", () => {
  expect(evaluate("define half(n)\n  n / 0\nend\nhalf(4)").error).toEqual({
    kind: "ZeroDivisionError",
    message: "division by zero",
    file: "main.ms",
    line: 2,
    column: 5,
    excerpt: "  n / 0\n    ^",
    stack: [
      { name: "half", file: "main.ms", line: 2, column: 5 },
      { name: "<main>", file: "main.ms", line: 4, column: 1 },
    ],
  });
});

describe.each([
  ["at file level", (line) => `o = { n = null }\n${line}`],
  ["in a function", (line) => `define f(o)\n${line}\nend\nf({ n = null })`],
])("the caret %s", (_place, wrap) => {
  test.each([
    ["1 + 2 + o.n + 4", "      ^"],
    ["1 < o", "  ^"],
    ["[1, -o]", "    ^"],
    ["o.n += 1", "    ^"],
    ["o.n.a.b", "    ^"],
    ["o.n.a = 1", "    ^"],
    ["[1][0][0]", "      ^"],
    ['"a".upper().nope()', "            ^"],
    ["x = [].push()", "       ^"],
    ["x = o(1)", "    ^"],
    ["x = new o()", "    ^"],
    ['"a #{missing}"', "     ^"],
    ["for x in o.n end", "         ^"],
    ["if o then throw 1 end", "          ^"],
    ["\t\to.n * 2", "\t\t    ^"],
  ])("%s", (line, caret) => {
    expect(evaluate(wrap(line)).error).toMatchObject({
      line: 2,
      column: caret.length,
      excerpt: `${line}\n${caret}`,
    });
  });
});

test("an excerpt of a long line keeps what is near the caret", () => {
  const { error } = evaluate(`[${"1, ".repeat(1000)}missing${", 1".repeat(1000)}]`);
  const [line, caret] = error.excerpt.split("\n");
  expect(error.column).toBe(3002);
  expect(line.length).toBeLessThan(200);
  expect(line.slice(caret.length - 1)).toMatch(/^missing.*…$/);
});

describe("the stack", () => {
  test("goes through callbacks, methods, super and new", () => {
    const source = [
      "class A",
      "  define initialize(items) items.map(function(n) n.size end) end",
      "end",
      "class B extends A",
      "  define initialize() super([null]) end",
      "end",
      "make = function() new B() end",
      "make()",
    ].join("\n");

    expect(stackOf(source)).toEqual([
      "anonymous main.ms:2:52",
      "A.initialize main.ms:2:34",
      "B.initialize main.ms:5:23",
      "make main.ms:7:19",
      "<main> main.ms:8:1",
    ]);
  });

  test("goes through modules, while they load and afterwards", () => {
    const files = {
      "lib/outer.ms": '\nrequire("inner").fail()',
      "lib/inner.ms": "{ fail = function() throw 1 end }",
    };
    expect(stackOf('require("lib/outer")', files)).toEqual([
      "fail lib/inner.ms:1:21",
      "<main> lib/outer.ms:2:18",
      "<main> main.ms:1:1",
    ]);
  });

  test("shows a module's syntax error under the require that met it", () => {
    expect(stackOf('x = require("bad")', { "bad.ms": "\na = )" })).toEqual([
      "<main> bad.ms:2:5",
      "<main> main.ms:1:5",
    ]);
  });

  test("blames the call for a wrong number of arguments", () => {
    expect(stackOf("define f(a) end\nx = f()")).toEqual(["<main> main.ms:2:5"]);
  });

  test("is whole in code hot enough to be optimised and inlined", () => {
    const source = [
      "define inner(n) 1 / n end",
      "define outer(n) inner(n) + 1 end",
      "for i = 20_000_000 to 0 step -1",
      "  outer(i)",
      "end",
    ].join("\n");
    expect(stackOf(source)).toEqual([
      "inner main.ms:1:19",
      "outer main.ms:2:17",
      "<main> main.ms:4:3",
    ]);
  });

  test("of a runaway recursion keeps only its innermost frames", () => {
    const stack = stackOf("define f() f() end\nf()");
    expect(new Set(stack)).toEqual(new Set(["f main.ms:1:12"]));
    expect(stack.length).toBeLessThan(50);
  });
});

describe("how a file was saved changes nothing", () => {
  const clean = 'text = "a\nb"\nif text\n  println(text.length) # three\n  text.nope\nend\n';

  test.each([
    ["a byte-order mark", `\uFEFF${clean}`],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["tabs", clean.replaceAll(" ", "\t")],
    ["no-break spaces", clean.replaceAll(" ", "\u00a0")],
    ["no last newline", clean.trimEnd()],
  ])("%s", (_name, text) => {
    const expected = { output: "3\n", error: { kind: "NameError", line: 5, column: 8 } };
    expect(evaluate(text)).toMatchObject(expected);
    expect(evaluate('require("m")', { read: () => text })).toMatchObject(expected);
  });
});
