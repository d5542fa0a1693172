import fc from "fast-check";
import { expect, test } from "vitest";
import { Meter } from "../../../interpreter/runtime/meter.js";
import { Range, rangeType } from "../../../interpreter/stdlib/range.js";
import { round } from "../../../interpreter/stdlib/rounding.js";
import { TextSearch } from "../../../interpreter/stdlib/text-search.js";
import { evaluate } from "../evaluate.js";

fc.configureGlobal({ seed: 1, numRuns: 300 });

const repetitive = (most) =>
  fc.string({ unit: fc.constantFrom("a", "ab", "a".repeat(40)), maxLength: most, size: "max" });

test("a search finds what JavaScript's does, for short and long needles", () => {
  fc.assert(
    fc.property(repetitive(60), repetitive(8), fc.nat(50), (text, needle, start) => {
      const from = Math.min(start, text.length);
      expect(new TextSearch(new Meter(), text, needle).next(from)).toBe(text.indexOf(needle, from));
    }),
  );
});

test.each([3, 100])("a needle of %i is found across the edge of a scanned part", (length) => {
  const needle = "b".repeat(length);
  for (let at = 65_536 - length; at <= 65_537; at++) {
    expect(new TextSearch(new Meter(), `${"a".repeat(at)}${needle}a`, needle).next(0)).toBe(at);
  }
});

test("thousandths round to hundredths as they do on paper", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e14 }), (thousandths) => {
      expect(round(thousandths / 1000, 2)).toBe(Math.floor((thousandths + 5) / 10) / 100);
    }),
  );
});

test("unique keeps exactly the items that indexOf finds first", () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, "1", null, true),
      fc.array(tie("value"), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom("a", "b"), tie("value")),
    ),
  }));
  const source = `
    firsts = range(input.length).filter(function(at) input.indexOf(input[at]) == at end)
    input.unique() == firsts.map(function(at) input[at] end)`;

  fc.assert(
    fc.property(fc.array(value, { maxLength: 30, size: "max" }), (input) => {
      expect(evaluate(source, { input }).value).toBe(true);
    }),
  );
});

test("a range is restored from what it saves, and from nothing else", () => {
  const range = new Range(9, 1, -2);

  expect(rangeType.restore(range.save())).toEqual(range);
  for (const parts of [[], [0, 1, 0], [0, "1", 1], [0, 1e300, 1]]) {
    expect(rangeType.restore(parts)).toBeUndefined();
  }
});
