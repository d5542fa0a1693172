import { describe, expect, test } from "vitest";
import { sharedServer } from "../shared-server.js";

// One runner, so that each run follows the last in the same process.
const server = sharedServer({ "max-runners": "1" });

describe.each(["constructor", "__proto__", "prototype", "then", "toJSON"])("%s", (key) => {
  test("is a plain key on objects and in results", async () => {
    const value = await server.valueOf(`a = {}
      before = [a.${key}, has(a, "${key}")]
      a.${key} = { x = 1 }
      b = {}
      b["${key}"] = 2
      [before, a, a.x, keys(a), b, { ${key} = 3 }, {}.x]`);

    expect(JSON.stringify(value)).toBe(
      `[[null,false],{"${key}":{"x":1}},null,["${key}"],{"${key}":2},{"${key}":3},null]`,
    );
  });

  test("is a plain key in input", async () => {
    const text = `{"${key}":{"prototype":{"x":1},"x":1}}`;
    const run = await server.evaluate(`[input, input.${key}.x, input.x]`, {
      input: JSON.parse(text),
    });

    expect(JSON.stringify(run.value)).toBe(`[${text},1,null]`);
    expect(JSON.stringify(run.input)).toBe(text);
    expect({}.x).toBeUndefined();
  });

  test("is never called by the host", async () => {
    const run = await server.evaluate(`{ ${key} = function() print("called") end }`);

    expect(run).toMatchObject({ status: "ok", value: null, output: "" });
  });

  test.each([
    '"text"',
    "[1]",
    "1",
    "true",
    "range(0, 3)",
    "print",
    "function() 1 end",
    "Thing",
    "new Thing()",
    'require("math")',
    "global",
    "caught",
  ])("is absent on %s", async (expression) => {
    const read = (access) =>
      `try\nfound.push(subject${access} != null)\ncatch\nfound.push(false)\nend`;
    const source = `class Thing\nend
      caught = null
      try\n1 / 0\ncatch e\ncaught = e\nend
      subject = ${expression}
      found = []
      ${read(`.${key}`)}
      ${read(`["${key}"]`)}
      found`;

    expect(await server.valueOf(source)).toEqual([false, false]);
  });
});

test.each([
  "this",
  "arguments",
  "process",
  "globalThis",
  "eval",
  "undefined",
  "await",
  "yield",
  "let",
  "typeof",
  "Object",
  "constructor",
  "__proto__",
])("%s is a plain variable name", async (name) => {
  const source = `${name} = 1\ndefine f(${name})\n${name} + 1\nend\n[${name}, f(5)]`;

  expect(await server.valueOf(source)).toEqual([1, 6]);
  expect((await server.evaluate(name)).error).toMatchObject({ kind: "NameError" });
});

test.each([
  '"; throw 1; "',
  "'); throw 1; ('",
  "`$\u007b1}`",
  "*/ throw 1 /*",
  "\\",
  "\n// \u2028 throw 1",
  "</script><!--",
  "$& $1 %s",
  "",
])("%j stays text in a string and in a key", async (text) => {
  const literal = `"${text.replace(/["\\]/g, "\\$&")}"`;
  const source = `a = { ${literal} = ${literal} }\nprint(a[${literal}])\na`;
  const run = await server.evaluate(source);

  expect(run.value).toEqual({ [text]: text });
  expect(run.output).toBe(text);
});

describe("nothing of one run is visible to the next", () => {
  test.each([
    ["a variable", "leak = 1", "leak"],
    ["a function", "define leak()\nend", "leak"],
    ["a class", "class Leak\nend", "Leak"],
    ["a global", "global.leak = 1", "leak"],
    ["a global of a failed run", "global.leak = 1\nthrow 1", "leak"],
  ])("%s", async (_name, change, probe) => {
    await server.evaluate(change);

    expect((await server.evaluate(probe)).error).toMatchObject({ kind: "NameError" });
  });

  test.each([
    ['require("math").leak = 1', 'require("math").leak', null],
    ['require("math").floor = 1', 'require("math").floor(1.5)', 1],
    ['remove(require("json"), "parse")', 'require("json").parse("2")', 2],
    ['require("assert").leak = 1', 'require("assert").leak', null],
    ["str = 1", "str(1)", "1"],
    ["global.str = 1", "[str(1), keys(global)]", ["1", []]],
    ["print.leak = 1", "try\nprint.leak\ncatch\nnull\nend", null],
    ["input.leak = 1", "input", {}],
  ])("%s", async (change, probe, value) => {
    const changed = await server.evaluate(change, { input: {} });

    // A built-in may refuse the change, but the attempt must have been made.
    expect(changed.error?.kind ?? "TypeError").toBe("TypeError");
    expect(await server.valueOf(probe, { input: {} })).toEqual(value);
  });

  test("the same source starts afresh", async () => {
    const source = "a = []\na.push(1)\nglobal.n = (global.n or 0) + 1\n[a, n]";

    expect(await server.valueOf(source)).toEqual([[1], 1]);
    expect(await server.valueOf(source)).toEqual([[1], 1]);
  });
});
