/** Built-ins against their nearest equivalents in Node, in one process. */

import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import { TUNING_FLAGS } from "../../../sandbox/pool/launch.js";
import { printMachine, printTable } from "../report.js";
import { measureScript, processorMilliseconds } from "./measure.js";
import { SPEED_CASES, type SpeedCase, ZONE } from "./speed-cases.js";

const TURNS = 200_000;
const REPETITIONS = 5;
/** A quick case is repeated for this long, since its first runs mostly measure the optimiser. */
const LEAST_MS = 500;

function compare({ name, mass, node }: SpeedCase): string[] {
  const loop = `for (let i = 0; i < ${TURNS}; i++) { ${node[1]} }`;
  const runInNode = compileFunction(`let result = 0; ${node[0]} ${loop} return result;`);
  const ours: number[] = [];
  const theirs: number[] = [];
  const deadline = performance.now() + LEAST_MS;

  while (ours.length < REPETITIONS || performance.now() < deadline) {
    const { milliseconds, result } = measureScript(
      `result = 0\n${mass[0]}`,
      `for i = 0 to ${TURNS - 1}\n${mass[1]}\nend`,
    );
    ours.push(milliseconds);

    const start = processorMilliseconds();
    const expected: unknown = runInNode();
    theirs.push(processorMilliseconds() - start);
    if (result !== expected) {
      throw new Error(`${name} gave ${result} in Massbox, but ${expected} in Node`);
    }
  }

  const perTurn = (samples: number[]): string =>
    `${((Math.min(...samples) * 1e6) / TURNS).toFixed(0)} ns`;
  return [
    name,
    perTurn(ours),
    perTurn(theirs),
    `${(Math.min(...ours) / Math.min(...theirs)).toFixed(1)}x`,
  ];
}

setFlagsFromString(TUNING_FLAGS.join(" "));
process.env.TZ = ZONE;
const [only = ""] = process.argv.slice(2);
const cases = SPEED_CASES.filter(({ name }: SpeedCase): boolean => name.includes(only));

printMachine();
printTable(["work", "Massbox", "Node", "ratio"], cases.map(compare));
