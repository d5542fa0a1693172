import { Decimal } from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluateEach } from "./evaluate-each.js";

const Exact = Decimal.clone({ precision: 601, rounding: 4, modulo: Decimal.ROUND_FLOOR });
const Rounded = Decimal.clone({ precision: 34, rounding: Decimal.ROUND_HALF_EVEN });
const MODES = ["up", "down", "ceiling", "floor", "halfUp", "halfDown", "halfEven"];

// Runs of 0, 9 and 5 make the carries, ties and trailing zeros that random digits rarely have.
const digits = (maxLength) =>
  fc.oneof(
    ...["0123456789", "09", "05"].map((set) =>
      fc.string({ unit: fc.constantFrom(...set), minLength: 1, maxLength, size: "max" }),
    ),
  );
const numeralOf = (whole, places) =>
  fc
    .tuple(fc.constantFrom("", "", "-"), digits(whole), fc.option(digits(places), { freq: 3 }))
    .map(([sign, before, after]) => sign + before + (after === null ? "" : `.${after}`));
const numeral = fc.oneof(
  numeralOf(1, 1),
  numeralOf(4, 3),
  numeralOf(10, 8),
  numeralOf(20, 40),
  numeralOf(100, 200),
);

const sample = (...parts) => fc.sample(fc.tuple(...parts), { seed: 1, numRuns: 600 });
const placesOf = (text) => text.split(".")[1]?.length ?? 0;
const run = (expression, cases) =>
  evaluateEach('decimal = require("decimal")', ["a", "b", "c"], expression, cases);

function shown(amount, places) {
  if (!amount.isFinite() || amount.e >= 100) {
    return "a decimal holds at most 100 digits before the point";
  }
  if (amount.decimalPlaces() > 200) {
    return "a decimal holds at most 200 digits after the point; round it first";
  }
  return amount.toFixed(Math.max(amount.decimalPlaces(), Math.min(places, 200)));
}

test.each([
  ["+", (a, b) => a.plus(b), Math.max],
  ["-", (a, b) => a.minus(b), Math.max],
  ["*", (a, b) => a.times(b), (left, right) => left + right],
  ["/", (a, b) => new Rounded(a).dividedBy(b), (left, right) => left - right],
  ["//", (a, b) => a.minus(a.modulo(b)).dividedToIntegerBy(b), () => 0],
  ["%", (a, b) => a.modulo(b), Math.max],
])("%s agrees with decimal.js", (operator, calculate, places) => {
  const cases = sample(numeral, numeral);
  const expected = cases.map(([a, b]) =>
    /[/%]/.test(operator) && new Exact(b).isZero()
      ? "division by zero"
      : shown(calculate(new Exact(a), new Exact(b)), places(placesOf(a), placesOf(b))),
  );

  expect(run(`decimal(a) ${operator} decimal(b)`, cases)).toEqual(expected);
});

test("results just past what a float holds exactly are exact", () => {
  const cases = [
    ["9007199254740991", "2"],
    ["900719925474099", "0.3"],
    ["94906267", "94906267"],
  ];

  expect(run("[decimal(a) + decimal(b), decimal(a) * decimal(b)]", cases)).toEqual([
    ["9007199254740993", "18014398509481982"],
    ["900719925474099.3", "270215977642229.7"],
    ["189812534", "9007199515875289"],
  ]);
});

test("a count and amounts with the same places give what other operands give", () => {
  const cases = [
    ["19.99", "0.01", 3],
    ["-19.99", "-19.99", 0],
    ["90071992547409.91", "-0.02", -3],
    ["-90071992547409.91", "-0.02", 2],
  ];
  const expression =
    "[decimal(a) + decimal(b), decimal(a) - decimal(b), decimal(a) * c, c * decimal(a), decimal(a) > decimal(b)]";

  expect(run(expression, cases)).toEqual([
    ["20.00", "19.98", "59.97", "59.97", true],
    ["-39.98", "0.00", "0.00", "0.00", false],
    ["90071992547409.89", "90071992547409.93", "-270215977642229.73", "-270215977642229.73", true],
    [
      "-90071992547409.93",
      "-90071992547409.89",
      "-180143985094819.82",
      "-180143985094819.82",
      false,
    ],
  ]);
});

test("exact powers agree with decimal.js", () => {
  const cases = sample(numeralOf(4, 3), fc.nat(60));
  const expected = cases.map(([a, b]) => shown(new Exact(a).toPower(b), placesOf(a) * b));

  expect(run("decimal(a) ** b", cases)).toEqual(expected);
});

test("numerals with exponents are read as decimal.js reads them", () => {
  const exponent = fc.oneof(fc.integer({ min: -320, max: 320 }), fc.constantFrom(1e9 - 1, 1 - 1e9));
  const cases = sample(numeral, exponent);
  const expected = cases.map(([a, b]) => shown(new Exact(`${a}e${b}`), placesOf(a) - b));

  expect(run('decimal(a + "e" + b)', cases)).toEqual(expected);
});

test("every rounding mode agrees with decimal.js", () => {
  const cases = sample(numeral, fc.integer({ min: -4, max: 6 }), fc.constantFrom(...MODES));
  const expected = cases.map(([a, places, mode]) =>
    shown(new Exact(a).toNearest(`1e${-places}`, MODES.indexOf(mode)), places),
  );

  expect(run("decimal(a).round(b, c)", cases)).toEqual(expected);
});

test("comparisons with numbers agree with decimal.js", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const cases = sample(numeral, fc.option(finite, { freq: 2 })).map(([a, b]) => [a, b ?? +a]);
  const expected = cases.map(([a, b]) => {
    const order = new Exact(a).comparedTo(b);
    return [order < 0, order === 0, order === 0 ? 1 : 2];
  });

  const expression = "[decimal(a) < b, b == decimal(a), [decimal(a), b].unique().length]";
  expect(run(expression, cases)).toEqual(expected);
});

test("comparisons of decimals agree with decimal.js", () => {
  const cases = sample(numeral, numeral);
  const expected = cases.map(([a, b]) => [new Exact(a).lessThan(b), new Exact(a).equals(b)]);

  expect(run("[decimal(a) < decimal(b), decimal(a) == decimal(b)]", cases)).toEqual(expected);
});

test.each([
  ["f", (amount, places) => amount.toFixed(places)],
  ["%", (amount, places) => `${amount.times(100).toFixed(places)}%`],
  ["e", (amount, places) => amount.toExponential(places).replace(/(e.)(\d)$/, "$10$2")],
  ["g", (amount, places) => amount.toSignificantDigits(Math.max(places, 1)).toFixed()],
])("the format %s agrees with decimal.js", (type, write) => {
  const cases = sample(numeral, fc.nat(8));
  const expected = cases.map(([a, places]) => write(new Exact(a).abs(), places));

  expect(run(`format("{:." + b + "${type}}", decimal(a).abs())`, cases)).toEqual(expected);
});
