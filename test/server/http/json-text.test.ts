import fc from "fast-check";
import { expect, test } from "vitest";
import { memberText, nestsDeeperThan } from "../../../server/http/json-text.js";

const options = { seed: 1, numRuns: 300 };

function depthOf(value) {
  const isNested = typeof value === "object" && value !== null;
  return isNested ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
}

test("finds a member wherever it stands, however the text is spaced", () => {
  const json = fc.jsonValue();

  fc.assert(
    fc.property(json, json, json, fc.nat(2), (before, input, after, indent) => {
      const text = JSON.stringify({ before, input, after: { input: after } }, null, indent);
      expect(JSON.stringify(JSON.parse(memberText(text, "input")))).toBe(JSON.stringify(input));
    }),
    options,
  );
});

test.each([
  ['{"input":1,"input":2}', "2"],
  ['{"\\u0069nput" : 1.0 }', "1.0"],
  ['{"a":"input","b":"\\\\","input":"}\\""}', '"}\\""'],
  ['{"a":{"input":1}}', undefined],
  ["{}", undefined],
])("the input of %s is %s", (text, expected) => {
  expect(memberText(text, "input")).toBe(expected);
});

test("measures depth exactly", () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue()), (value) => {
      expect(nestsDeeperThan(JSON.stringify(value), depthOf(value))).toBe(false);
      expect(nestsDeeperThan(JSON.stringify(value), depthOf(value) - 1)).toBe(true);
    }),
    options,
  );
});
