import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../../interpreter/check.js";
import { Interpreter } from "../../../interpreter/interpreter.js";
import { evaluate } from "../evaluate.js";

const run = (source) => evaluate(source, { language: "curly" });
const errors = (source) =>
  check(source, "curly")
    .diagnostics.filter(({ severity }) => severity === "error")
    .map(({ line, column, message }) => `${line}:${column} ${message}`);

test.each([
  ["a = 1\nb = 2;", "1:6 expected ';' after the command, found the end of the line"],
  ["if a > 1 { b; }", "1:4 expected '(' after 'if', found 'a'"],
  ["while (a) {\n  b;", "1:11 expected '}' to close the '{' on line 1, found the end of the file"],
  ["a;\n}", "2:1 found '}', but no block is open"],
  ["let a = 1;", "1:1 found 'let', but a variable is declared with 'var x = 1;'"],
  ["for (x in a) b;", "1:8 found 'in', but a list is walked with 'foreach (x in list)'"],
  ["# note", "1:1 found '#', but a comment starts with '//'"],
  ["1++;", "1:2 expected a variable, a property or an index before '++'"],
  ["while (a) f(function () { break; });", "1:27 found 'break' outside the body of a loop"],
])("%j has one error", (source, message) => {
  expect(errors(source)).toEqual([message]);
});

test("reading resumes at the next command", () => {
  const source =
    "function f() {\n  a = ;\n  if (a b) {\n    c;\n  } else {\n    d;\n  }\n}\ne = *;";
  expect(errors(source).map((error) => error.split(" ")[0])).toEqual(["2:7", "3:9", "9:5"]);
});

test.each(["if (a)", "if (a) {", "if (a) b; else", "for (;", "a = 1 +", "/* a", "try {}", "a ? b"])(
  "%j is incomplete",
  (source) => {
    expect(check(source, "curly").incomplete).toBe(true);
  },
);

test.each(["a = 1", "if (a) b", "a = );", "// a"])("%j is not incomplete", (source) => {
  expect(check(source, "curly").incomplete).toBe(false);
});

test.each([
  (depth) => `${"{".repeat(depth)}7${"}".repeat(depth)}`,
  (depth) => `${"if (1) ".repeat(depth)}7`,
  (depth) => `${"0 ? 0 : ".repeat(depth)}7`,
])("nesting is limited (%#)", (nest) => {
  expect(run(nest(200)).value).toBe(7);
  expect(run(nest(201)).error.message).toContain("limit of 200 levels");
});

test("a long run of else-if is flat", () => {
  const branches = Array.from({ length: 5000 }, (_, at) => `if (n == ${at}) ${at * 2};`);
  expect(run(`n = 4999; ${branches.join(" else ")}`).value).toBe(9998);
});

test("any text gets diagnostics or runs", () => {
  const words =
    `if else for foreach while in function var try catch return break continue new a 1 "s"
    ( ) { } [ ] ; ; , : ? = ++ -- . /* \n`.split(/ +/);
  const texts = fc.array(fc.constantFrom(...words)).map((parts) => parts.join(" "));

  fc.assert(
    fc.property(texts, (source) => {
      const { error } = evaluate(source, { language: "curly", limits: { steps: 1000 } });
      expect(error?.kind === "SyntaxError").toBe(errors(source).length > 0);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("completion knows Curly's keywords and comments", () => {
  const labels = (source) =>
    new Interpreter()
      .complete({ source, language: "curly", cursor: source.length })
      .items.map(({ label }) => label);

  expect(labels("fore")).toEqual(["foreach"]);
  expect(labels("// fore")).toEqual([]);
});
