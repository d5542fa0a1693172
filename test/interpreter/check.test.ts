import { expect, test } from "vitest";
import { check } from "../../interpreter/check.js";

test("an unknown name gets one warning, with the nearest spelling", () => {
  const message = "unknown name 'totl'; did you mean 'total'?";
  expect(check("total = 1\nprintln(totl, totl)", "mass")).toEqual({
    diagnostics: [{ severity: "warning", message, line: 2, column: 9 }],
    incomplete: false,
  });
});

test("the local of one function is unknown in another", () => {
  const { diagnostics } = check("function f(a) { b = a; }\nfunction g() { b; }", "curly");
  expect(diagnostics).toMatchObject([{ severity: "warning", line: 2 }]);
});

test.each([
  "println(input, customer, global, require)",
  "define f()\n  global.rate = 1\nend\nrate",
  'global["a" + "b"] = 1\nab',
  "for i in [1]\n  i\nend\ni",
  "f()\ndefine f()\n  later\nend\nlater = 1",
  "class A\n  define f()\n    self\n  end\nend\ntry\n  new A()\ncatch e\n  e\nend",
])("%j has no warnings", (source) => {
  expect(check(source, "mass").diagnostics).toEqual([]);
});

test("too many captures are an error", () => {
  const names = Array.from({ length: 1100 }, (_, at) => `v${at}`).join(",");
  const source = `function f() { var ${names}; ${"function g() {".repeat(100)}[${names}]${"}".repeat(101)}`;
  expect(check(source, "curly").diagnostics).toMatchObject([
    { severity: "error", message: expect.stringContaining("capture more than") },
  ]);
});
