import { expect, test } from "vitest";
import { check } from "../../interpreter/check.js";
import { Interpreter } from "../../interpreter/interpreter.js";
import { evaluate } from "./evaluate.js";

const interpreter = new Interpreter();
evaluate(
  `class Cart
     define total() global.ran = true end
   end
   cart = new Cart()
   cart.items = [{ price = 1, "not a name" = 2 }]
   global.rate = 2
   math = require("math")
   define price() global.ran = true end
   if false then never = 1 end`,
  { interpreter },
);

/** `|` marks the cursor. */
function complete(marked) {
  const cursor = marked.indexOf("|");
  const source = marked.replace("|", "");
  const { from, items } = interpreter.complete({ source, cursor, language: "mass" });
  return [from, ...items.map(({ label, kind }) => `${label}:${kind}`)];
}

test.each([
  ["ca|", [0, "cart:variable", "case:keyword", "catch:keyword"]],
  ["x = pri|nt", [4, "price:function", "print:function", "println:function"]],
  ["new C|", [4, "Cart:class"]],
  ["ra|", [0, "range:function", "rate:variable"]],
  ["fresh = 1\r\nfre|", [11, "fresh:variable"]],
  ["nev|", [0]],
  ["cart.|", [5, "items:property", "total:method"]],
  ["cart.items.le|", [11, "length:property"]],
  ['cart["items"][0].|', [17, "price:property"]],
  ["math.sq|", [5, "sqrt:method"]],
  ['"text".up|', [7, "upper:method"]],
  ['"#{cart.t|', [8, "total:method"]],
  ["global.|", [7, "rate:property"]],
  ["cart.total().|", [13]],
  ["price().|", [8]],
  ["unknown.|", [8]],
  ['"ca|', [3]],
  ["# ca|", [4]],
])("%j", (marked, expected) => {
  expect(complete(marked)).toEqual(expected);
  expect(evaluate("global.ran", { interpreter }).value).toBeNull();
});

test("variables are those with a value, by name", () => {
  expect(interpreter.variables().map(({ name, type }) => `${name}:${type}`)).toEqual([
    "Cart:class",
    "cart:Cart",
    "math:object",
    "price:function",
  ]);
});

test.each([
  ["define f()", true],
  ["if a\nwhile b\n", true],
  ["class A\ndefine f() 1 end", true],
  ["case a", true],
  ["try\n1", true],
  ["x = [1,", true],
  ["f(1", true],
  ["x = 1 +", true],
  ["x.", true],
  ['"text', true],
  ['"#{1', true],
  ["x = 1", false],
  ["", false],
  ["x = )", false],
  ["end", false],
  ["if a\nx = )", false],
])("whether more lines could finish %j", (source, incomplete) => {
  expect(check(source, "mass").incomplete).toBe(incomplete);
});
