import { expect, test } from "vitest";
import { Meter } from "../../../interpreter/runtime/meter.js";

const MB = 2 ** 20;

/** A meter with a limit of 64 MB, just after a collection that left 50 MB. */
function collectedMeter() {
  const heap = { live: 50 * MB, garbage: 20 * MB, collections: 0 };
  const host = {
    heapGrowth: () => heap.live + heap.garbage,
    collectGarbage() {
      heap.garbage = 0;
      heap.collections++;
    },
  };

  const meter = new Meter();
  meter.start({ memoryMb: 64, steps: null }, host);
  meter.reserve(MB);
  return { meter, heap };
}

test("garbage may pass the limit after a collection, without another", () => {
  const { meter, heap } = collectedMeter();
  heap.garbage = 20 * MB;

  meter.reserve(10 * MB);
  expect(heap.collections).toBe(1);
});

test("the room for garbage admits nothing that would not fit beside the living", () => {
  const { meter } = collectedMeter();

  expect(() => meter.reserve(20 * MB)).toThrow("more than 64 MB");
});

test("what has died since the last collection makes room", () => {
  const { meter, heap } = collectedMeter();
  Object.assign(heap, { live: 0, garbage: 50 * MB });

  meter.reserve(20 * MB);
  expect(heap.collections).toBe(2);
});
