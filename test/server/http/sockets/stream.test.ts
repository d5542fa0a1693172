import { expect, test } from "vitest";
import { sharedServer } from "../../shared-server.js";
import { connect, PRINT_THEN_SPIN } from "./client.js";

const server = sharedServer();

const begin = async (source) =>
  (await server.post("/v1/evaluate?wait=false").send({ source })).body.id;

const stream = (id) => connect(server, `/v1/runs/${id}/stream`);

test.each(["hi", ""])("a finished run that printed %j is replayed", async (text) => {
  const run = await server.evaluate(`print("${text}")`);
  const client = await stream(run.id);

  expect(await client.closed).toBe(1000);
  expect(client.frames).toEqual([
    { type: "ready" },
    ...(text === "" ? [] : [{ type: "output", runId: run.id, text }]),
    { type: "result", run },
  ]);
});

test("a run outlives a dropped stream, and can be streamed again", async () => {
  const id = await begin(PRINT_THEN_SPIN);
  const first = await stream(id);
  await first.next("output");
  first.socket.terminate();

  const second = await stream(id);
  second.send({ type: "cancel", id: 1 });
  expect((await second.next("error")).error.message).toContain("takes no other frame");
  await server.post(`/v1/runs/${id}/cancel`);

  expect(await second.closed).toBe(1000);
  expect(second.output()).toBe("early");
  expect(second.frames.at(-1).run.status).toBe("cancelled");
});

test("streams that join at different moments see no gap and no repeat", async () => {
  const id = await begin("i = 0\nwhile true\ni = i + 1\nif i % 50000 == 0\nprintln(i)\nend\nend");
  const clients = [];
  while (clients.length < 5) {
    const client = await stream(id);
    await client.next("output");
    await client.next("output");
    clients.push(client);
  }
  await server.post(`/v1/runs/${id}/cancel`);

  for (const client of clients) {
    const { run } = await client.next("result");
    expect(client.output()).toBe(run.output);
  }
});
