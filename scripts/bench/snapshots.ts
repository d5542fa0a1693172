/** Times saving and restoring a session, beside V8's own serialiser on data of the same shape. */

import { deserialize, serialize } from "node:v8";
import { Interpreter } from "../../interpreter/interpreter.js";
import { runLocally, snapshotOf } from "../local-run.js";

const ROUNDS = 15;

function medianMs(work: () => unknown): number {
  const times = Array.from({ length: ROUNDS }, (): number => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Number(times.sort((one, other) => one - other)[ROUNDS >> 1]?.toFixed(1));
}

const rows = [10_000, 100_000].map((count: number) => {
  const interpreter = new Interpreter();
  runLocally(
    interpreter,
    `items = range(${count}).map(function(i)
       { id = i, name = "item #{i}", price = i / 4, tags = ["a", "b"] }
     end)
     null`,
  );
  const like = Array.from({ length: count }, (_: unknown, i: number) => ({
    id: i,
    name: `item ${i}`,
    price: i / 4,
    tags: ["a", "b"],
  }));

  const snapshot = snapshotOf(interpreter);
  const serialised = serialize(like);
  return {
    objects: count,
    bytes: snapshot.length,
    "save ms": medianMs(() => snapshotOf(interpreter)),
    "v8.serialize ms": medianMs(() => serialize(like)),
    "restore ms": medianMs(() => Interpreter.restore(snapshot)),
    "v8.deserialize ms": medianMs(() => deserialize(serialised)),
  };
});

console.table(rows);
