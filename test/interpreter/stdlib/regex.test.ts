import fc from "fast-check";
import { expect, test } from "vitest";
import { Meter } from "../../../interpreter/runtime/meter.js";
import { Pattern } from "../../../interpreter/stdlib/regex/pattern.js";
import { evaluate } from "../evaluate.js";

const ATOMS = ["a", "b+", " ?", ".", "\\b", "\\B", "^", "$", "(a|b)", "\\w*", "\\n"];
const SCRIPT = `
pattern = require("regex").compile(input.source, input.flags)
define span(found)
  found and [found.index, found.end]
end
range(input.text.length + 1).map(function(at)
  [span(pattern.match(input.text, at)), span(pattern.matchAt(input.text, at))]
end)`;

function span(source, flags, text, lastIndex) {
  const found = Object.assign(new RegExp(source, flags), { lastIndex }).exec(text);
  return found && [found.index, found.index + found[0].length];
}

test("matches from and at every offset agree with JavaScript's", () => {
  const joined = (parts) =>
    fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((list) => list.join(""));
  const property = fc.property(
    joined(ATOMS),
    fc.constantFrom("", "m", "s", "i"),
    joined("abA \né"),
    (source, flags, text) => {
      const expected = Array.from({ length: text.length + 1 }, (_, at) =>
        ["g", "y"].map((mode) => span(source, flags + mode, text, at)),
      );

      expect(evaluate(SCRIPT, { input: { source, flags, text } }).value).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ["^\\pL{900}$", ""],
  ["\\A\\pL{900}\\Q(", "("],
  ["^(\\pL{900})\\Q(\\E$", "("],
])("%s is compiled without a copy of its class for each repeat", (source, tail) => {
  const pattern = new Pattern(new Meter(), source, "");

  expect(pattern.program.re2().onepass).toBeNull();
  expect(pattern.search("é".repeat(900) + tail, 0).slice(0, 2)).toEqual([0, 900 + tail.length]);
  expect(pattern.search("é".repeat(899) + tail, 0)).toBeNull();
});

test("Unicode classes cost steps and are limited, and a mistake is quoted as written", () => {
  const compile = (input) => evaluate('require("regex").compile(input)', { input });

  expect(compile("\\pL".repeat(100)).usage.steps).toBeGreaterThan(50_000);
  expect(compile("\\pL".repeat(101)).error.message).toContain("more than 100 Unicode classes");
  expect(compile("\\\\p".repeat(101)).error).toBeNull();
  expect(compile("^(\\pL{900}").error.message).toMatch(/\{900\}`$/);
});
