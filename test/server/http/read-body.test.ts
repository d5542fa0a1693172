import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { expect, test } from "vitest";
import { KEY, sharedServer } from "../shared-server.js";

const server = sharedServer();

const MIB = 2 ** 20;
const HEAD = '{"source":"[input.length, input.split(\\"9\\").length]","input":"';

/** Sends a body of `size` bytes without saying how long it is. */
async function sendInChunks(size, chunkSize) {
  const input = "0123456789".repeat(size / 10).slice(0, size - HEAD.length - 2);
  const body = `${HEAD}${input}"}`;
  const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
  const upload = request(`${server.url}/v1/evaluate`, { method: "POST", headers });

  for (let start = 0; start < size; start += chunkSize) {
    upload.write(body.slice(start, start + chunkSize));
  }
  const [response] = await once(upload.end(), "response");
  return { input, reply: await json(response) };
}

test.each([
  [100, 1],
  [20_000, 999],
  [MIB + 1, 50_000],
  [8 * MIB, 70_000],
])("a body of %i bytes, in chunks of %i, arrives whole", async (size, chunkSize) => {
  const { input, reply } = await sendInChunks(size, chunkSize);

  expect(reply.value).toEqual([input.length, Math.floor(input.length / 10) + 1]);
});

test("a body of unknown length is refused one byte past the limit", async () => {
  const { reply } = await sendInChunks(8 * MIB + 1, 70_000);

  expect(reply.error.code).toBe("too_large");
});
