import fc from "fast-check";
import { expect, test } from "vitest";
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
