import { describe, expect, test } from "vitest";
import { outline, parse } from "./outline.js";

describe("precedence", () => {
  test.each([
    ["a = b += 1", "(a = (b += 1))"],
    ["a %= b or c", "(a %= (b or c))"],
    ["a or b and c || d", "(a or (b and c) or d)"],
    ["not a == b && c", "((not (a == b)) and c)"],
    ["!a == b", "((not a) == b)"],
    ["a < b == c >= d != e", "((a < b) == (c >= d) != e)"],
    ["(a < b) < c", "((a < b) < c)"],
    ["a + b * c - d < e", "((a + (b * c) - d) < e)"],
    ["a * b / c // d % -e", "(a * b / c // d % (- e))"],
    ["-2 ** 2", "(- (2 ** 2))"],
    ["2 ** -1", "(2 ** (- 1))"],
    ["2 ** 3 ** 2 * 4", "((2 ** (3 ** 2)) * 4)"],
    ["-a.b ** 2", "(- ((chain a [(property b)]) ** 2))"],
    ["a--b", "(a - (- b))"],
  ])("%s", (text, tree) => expect(outline(text)).toBe(tree));
});

describe("operands", () => {
  test.each([
    ["a.b[c](d).e(f,)", "(chain a [(property b) (index c) (call [d]) (method e [f])])"],
    ["a.b = 1", "((member a (property b)) = 1)"],
    ["a.b()[0] *= 2", "((member (chain a [(method b [])]) (index 0)) *= 2)"],
    ["assert.true(x.end)", "(chain assert [(method true [(chain x [(property end)])])])"],
    ["1.foo", "(chain 1 [(property foo)])"],
    ["[null, true, false,]", "(list [null true false])"],
    ['{ end = 1, "a b" = 2, "" = 3 }', "(object [(end 1) (a b 2) ( 3)])"],
    ["new a.b.C(1).d", "(chain (new (chain a [(property b) (property C)]) [1]) [(property d)])"],
    ["f((a = 1))", "(chain f [(call [(a = 1)])])"],
    ["function(x) x end(1)", "(chain (function [(x _)] [x]) [(call [1])])"],
    ['"end"', '"end"'],
    ['"a#{b}c#{d}"', '(interpolation ["a" b "c" d])'],
    ['"#{ { a = "}#{b}" } }!"', '(interpolation [(object [(a (interpolation ["}" b]))]) "!"])'],
  ])("%s", (text, tree) => expect(outline(text)).toBe(tree));
});

describe("literals", () => {
  test.each([
    ["1_000", 1000],
    ["1.5e3", 1500],
    ["2E-2", 0.02],
    ["0xff_ff", 65535],
    ["007", 7],
    ["9007199254740992", 2 ** 53],
    ["18446744073709551616", 2 ** 64],
    [String.raw`"\n\t\r\0\\\"\'\#{\e"`, "\n\t\r\0\\\"'#{\x1b"],
    [String.raw`"\x41\u00e9\u{1F600}"`, "Aé😀"],
    [String.raw`'\d+\n\'#{a}\u'`, "\\d+\n'#{a}\\u"],
    ['"one\r\n# two"', "one\n# two"],
  ])("%s", (text, value) => {
    expect(parse(text)).toMatchObject({ body: [{ kind: "literal", value }], problems: [] });
  });
});

describe("names", () => {
  test("are normalised, in any script", () => {
    expect(outline("cafe\u0301 = 名前 + _𐐀1")).toBe("(caf\u00e9 = (名前 + _𐐀1))");
  });

  const plain = "then to step extends global this arguments def let const nil do elif __proto__";
  test.each(plain.split(" "))("%s is a plain name", (name) => {
    expect(outline(`${name} = ${name} + 1\nif ${name} then ${name} end`)).toBe(
      `(${name} = (${name} + 1)); (if [(${name} [${name}])] _)`,
    );
  });
});

describe("line ends", () => {
  test.each([
    ["a\n-b", "a; (- b)"],
    ["a\n(b)\n[c]", "a; b; (list [c])"],
    ["a =\n b +\n c and\n d", "(a = ((b + c) and d))"],
    ["a.\n b", "(chain a [(property b)])"],
    ["a # why\n\n # because\n .b()", "(chain a [(method b [])])"],
    ["(a\n- b\n)", "(a - b)"],
    ["[function()\na\n-b\nend\n, c\n- d]", "(list [(function [] [a (- b)]) (c - d)])"],
    ["\uFEFFa\u00a0=\t\u2003\uFEFF1\r\nb", "(a = 1); b"],
    ["# only a comment", ""],
  ])("%j", (text, tree) => expect(outline(text)).toBe(tree));
});

test("nodes span their text, and links and terms start where an error should point", () => {
  const text = "x.y += (a + b) * c.d(e)[f]";
  const cut = ({ start, end }) => text.slice(start, end);
  const [assignment] = parse(text).body;
  const [term] = assignment.value.terms;

  expect(assignment.operatorStart).toBe(4);
  expect([assignment, assignment.target, assignment.value, term].map(cut)).toEqual([
    text,
    "x.y",
    "(a + b) * c.d(e)[f]",
    "* c.d(e)[f]",
  ]);
  expect(term.operand.links.map(cut)).toEqual(["d(e)", "[f]"]);
});
