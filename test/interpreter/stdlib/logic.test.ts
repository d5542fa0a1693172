import { expect, test } from "vitest";
import { Interpreter } from "../../../interpreter/interpreter.js";
import { evaluate } from "../evaluate.js";

/** Runs each source in an interpreter restored from the snapshot of the one before. */
function acrossSnapshots(...sources) {
  let interpreter = new Interpreter();
  return sources.map((source) => {
    const { error, output } = evaluate(source, { interpreter });
    expect(error).toBeNull();
    interpreter = Interpreter.restore(interpreter.snapshot({ stateBytes: 16 << 20 }));
    return output;
  });
}

test("aliases and waiting callbacks survive snapshots", () => {
  const outputs = acrossSnapshots(
    `logic = require("logic")
     x = logic.newvar()
     y = logic.newvar()
     lazy = logic.newvar()
     logic.bind(x, y)
     logic.whenBound(x, println)
     logic.whenNeeded(lazy, function(cell) logic.bind(cell, logic.valueOf(x) * 2) end)`,
    'require("logic").unify([y], [21])',
    "logic.unify(x, 21)\nprintln(logic.valueOf(lazy))",
  );
  expect(outputs).toEqual(["", "21\n", "42\n"]);
});

test("an identity map keeps its keys through a snapshot", () => {
  const outputs = acrossSnapshots(
    'map = require("reflect").identityMap()\nkey = [1]\nmap.set(key, [map])',
    "println([map.get(key)[0] == map, map.get([1])])",
  );
  expect(outputs).toEqual(["", "[true, null]\n"]);
});
