/**
 * Writes a snapshot with every kind of node, for later releases to open. Run it for a new format
 * version; the fixture of a released version must never be written again.
 */

import { writeFileSync } from "node:fs";
import { Interpreter } from "../interpreter/interpreter.js";
import { FORMAT_VERSION } from "../interpreter/runtime/snapshot/format.js";
import { runLocally, snapshotOf } from "./local-run.js";

const MODULES = new Map([["tally.ms", "n = 0\n{ next = function() n += 1 end }"]]);

const FIRST = `
scalars = [null, false, true, 7, -1.5, "héllo", "😀"[0]]
ring = { name = "ring" }
ring.next = ring
define account(balance)
  { deposit = function(n) balance += n end, balance = function() balance end }
end
savings = account(10)
class Shape
  define name() "shape" end
end
class Square extends Shape
  define initialize(side) self.side = side end
  define name() "square #{super()}" end
  define later() function() self.side end end
end
Square.corners = 4
square = new Square(3)
bound = square.name
side = square.later()
turns = []
for i = 1 to 2
  turns.push(function() i end)
end
global.rate = 0.25
floor = require("math").floor
odd = range(1, 7, 2)
load = require
load("tally").next()
count = 0
if false then unset = 1 end
define fail() 1 / 0 end
`;

const LISP = `
(define data '(1 (two "three") nil))
(define parity
  (letrec ((even? (lambda (n) (or (= n 0) (odd? (- n 1)))))
           (odd? (lambda (n) (and (> n 0) (even? (- n 1))))))
    (exports even? odd?)))
(definem swap all (cons (first all) (append (rest (rest all)) (list (get all 1)))))
(definef delay (form) (lambda () (eval form)))
(define later (let ((n 21)) (delay (* n 2))))
(define when if)
(define shout .upper)
(define (fail) (/ 1 0))
`;

const interpreter = new Interpreter();
runLocally(interpreter, FIRST, MODULES);
runLocally(interpreter, "define bump()\n  count += 1\nend");
writeFileSync(`test/fixtures/snapshot-${FORMAT_VERSION}.bin`, snapshotOf(interpreter));

const lisp = new Interpreter();
runLocally(lisp, LISP, new Map(), "lisp");
writeFileSync(`test/fixtures/snapshot-${FORMAT_VERSION}-lisp.bin`, snapshotOf(lisp));
