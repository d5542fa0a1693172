import { expect, test } from "vitest";
import { outline } from "./outline.js";

test.each([
  ["var a\nvar b = 1", "(var a _); (var b 1)"],
  ["if a\n1\nelsif b then\n2\nelse\n3\nend", "(if [(a [1]) (b [2])] [3])"],
  ["x = if a then b else c end", "(x = (if [(a [b])] [c]))"],
  ["if a then 1 else if b then 2 end end", "(if [(a [1])] [(if [(b [2])] _)])"],
  ["if (a = b) then return end", "(if [((a = b) [(return _)])] _)"],
  ["if x return 1 end", "(if [(x [(return 1)])] _)"],
  ['case x when 1, 2 then "a" else "b" end', '(case x [([1 2] ["a"])] ["b"])'],
  ["case\nwhen a,\nb\n1\nwhen c\nend", "(case _ [([a b] [1]) ([c] [])] _)"],
  ["try a catch e e finally b end", "(try [a] (e [e]) [b])"],
  ["try\na\ncatch\ne\nend", "(try [a] (_ [e]) _)"],
  ["try a finally b end", "(try [a] _ [b])"],
  ["while c x += 1 end", "(while c [(x += 1)])"],
  ["for x in xs continue end", "(forIn x xs [(continue)])"],
  ["for to = step to to step step\nbreak\nend", "(forTo to step to step [(break)])"],
  ["for i = 1 to 2\nstep = 1\nend", "(forTo i 1 2 _ [(step = 1)])"],
  ["while a\nwhile if b then break end\nend\nend", "(while a [(while (if [(b [(break)])] _) [])])"],
  ["return\na", "(return _); a"],
  ["throw self", "(throw (self))"],
  ["define f(a, b = 1,) -a end", "(define f (function [(a _) (b 1)] [(- a)]))"],
  ["f = function(a) { b = a } end", "(f = (function [(a _)] [(object [(b a)])]))"],
  ["class A extends m.B end", "(class A (chain m [(property B)]) [])"],
  [
    "class A\ndefine end() function() super(1) end end\nend",
    "(class A _ [(define end (function [] [(function [] [(super [1])])]))])",
  ],
])("%j", (text, tree) => expect(outline(text)).toBe(tree));
