import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Interpreter } from "../../../interpreter/interpreter.js";
import { SnapshotError } from "../../../interpreter/runtime/snapshot/format.js";
import { evaluate } from "../evaluate.js";

const ROOM = { stateBytes: 16 << 20 };
const stored = readFileSync(new URL("../../fixtures/snapshot-1-lisp.bin", import.meta.url));
const run = (source, interpreter, limits) =>
  evaluate(source, { language: "lisp", interpreter, limits });

function stateAfter(...sources) {
  const interpreter = new Interpreter();
  for (const source of sources) {
    expect(run(source, interpreter).error).toBeNull();
  }
  return interpreter.snapshot(ROOM);
}

const ANSWERS = [
  ["data", '(1 (two "three") nil)'],
  ["(list (.even? parity 10) (.odd? parity 10))", "(true false)"],
  ["(swap - 1 3)", "2"],
  ["(later)", "42"],
  ['(when true (shout "a"))', '"A"'],
];

test.each(ANSWERS)("the stored snapshot of format 1 answers %s", (source, display) => {
  expect(run(source, Interpreter.restore(stored))).toMatchObject({ error: null, display });
});

test("a restored function knows its place", () => {
  const { error } = run("(fail)", Interpreter.restore(stored));
  expect(error).toMatchObject({
    line: 12,
    column: 16,
    excerpt: expect.stringContaining("(/ 1 0)"),
  });
});

test("closures go on sharing an environment, and a Mass list in it", () => {
  const state = stateAfter(
    `(define log (let ((lines (.slice nil 0)))
       (object 'add (lambda (x) (.push lines x)) 'all (lambda () lines))))`,
  );
  expect(run("(.add log 1) (.all log)", Interpreter.restore(state)).value).toEqual([1]);
});

test("source that nothing refers to is left out", () => {
  const text = (...sources) => Buffer.from(stateAfter(...sources)).toString();
  expect(text("(define (f) (g)) ; old")).toContain("; old");
  expect(text("(define (f) (g)) ; old", "(define (f) (g))")).not.toContain("; old");
});

test.each([
  ["long", "(cons n x)", "(1 2 3 ", (value) => value.length === 200_000],
  ["deep", "(list x)", "((((((", (value) => value === null],
])("a %s list of 200,000 pairs needs no stack", (_shape, grow, start, isItsJson) => {
  const state = stateAfter(
    `(define (build n x) (if (= n 0) x (build (- n 1) ${grow}))) (define big (build 200000 nil)) 0`,
  );
  const interpreter = Interpreter.restore(state);

  // What would have been stack is on the heap, and there is more of it than the default allows.
  const copied = run("(= big (eval (list 'backquote big)))", interpreter, { memoryMb: 256 });
  expect(copied.value).toBe(true);
  const { display, value } = run("big", interpreter);
  expect(display.startsWith(start)).toBe(true);
  expect(value).toSatisfy(isItsJson);
});

test("a forged snapshot is refused, or behaves as some script's state", () => {
  const change = fc.tuple(fc.integer({ min: 10, max: stored.length - 1 }), fc.nat(60));
  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 2 }), (changes) => {
    const forged = Buffer.from(stored);
    for (const [at, byte] of changes) {
      forged[at] = byte;
    }
    forged.writeUInt32LE(crc32(forged.subarray(10)), 6);

    let interpreter = null;
    try {
      interpreter = Interpreter.restore(forged);
    } catch (error) {
      expect(error).toBeInstanceOf(SnapshotError);
      return;
    }

    interpreter.variables("lisp");
    expect(interpreter.snapshot(ROOM)).toBeInstanceOf(Uint8Array);
    for (const [source] of [...ANSWERS, ["(fail)"]]) {
      expect(["ok", "error", "limit"]).toContain(run(source, interpreter, { steps: 5000 }).status);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
