import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { ApiError, Client, ConnectionError } from "../../client/index.js";
import { KEY, sharedServer } from "../server/shared-server.js";

const server = sharedServer();
const connect = (key = KEY) => new Client({ url: server.url, key });

test("evaluates, checks and describes", async () => {
  const client = connect();
  const run = await client.evaluate({ source: "input.sum()", input: [20, 22] });

  expect(run.value).toBe(42);
  expect(await client.runs.get(run.id)).toEqual(run);
  expect((await client.evaluate({ source: "missing" })).error.kind).toBe("NameError");
  expect((await client.check({ source: "1 +" })).diagnostics[0].line).toBe(1);
  expect((await client.health()).status).toBe("ok");
  expect((await client.model()).entities.map(({ name }) => name)).toContain("customer");
});

test("starts without waiting, retries safely and cancels", async () => {
  const client = connect();
  const start = () =>
    client.evaluate({ source: "while true\nend" }, { wait: false, idempotencyKey: "once" });
  const { id, finishedAt } = await start();

  expect(finishedAt).toBeNull();
  expect((await start()).id).toBe(id);
  expect((await client.runs.cancel(id)).status).toBe("cancelled");
});

test("a refusal is an ApiError", async () => {
  const error = await connect()
    .evaluate({ source: "1", limits: { timeMs: 1e9 } })
    .catch((thrown) => thrown);

  expect(error).toBeInstanceOf(ApiError);
  expect(error).toMatchObject({
    status: 400,
    code: "invalid_request",
    details: [{ field: "limits.timeMs" }],
  });
});

test("sessions keep state, fork and end", async () => {
  const { sessions } = connect();
  const { id } = await sessions.create();
  await sessions.evaluate(id, { source: "total = input", input: 7 });
  const fork = await sessions.fork(id, { name: "copy" });
  await sessions.delete(id);

  expect((await sessions.variables(fork.id)).items).toContainEqual(
    expect.objectContaining({ name: "total", display: "7" }),
  );
  await expect(sessions.get(id)).rejects.toMatchObject({ status: 404 });
});

test("scripts have versions, guard against lost edits, and run", async () => {
  const { scripts } = connect();
  const { id } = await scripts.create({ name: "scale", source: "input * 2" });
  await scripts.update(id, { source: "input * 3" }, { ifMatch: 1 });

  await expect(scripts.update(id, { source: "0" }, { ifMatch: 1 })).rejects.toMatchObject({
    status: 412,
  });
  await expect(scripts.delete(id, { ifMatch: 1 })).rejects.toMatchObject({ status: 412 });
  expect((await scripts.versions(id)).items.map(({ version }) => version)).toEqual([2, 1]);
  expect((await scripts.version(id, 1)).source).toBe("input * 2");
  expect((await scripts.run(id, { input: 5, version: 1 })).value).toBe(10);
  expect((await scripts.batch(id, { inputs: [1, 2] })).items.map(({ value }) => value)).toEqual([
    3, 6,
  ]);
});

test("customers are imported, paged and exported", async () => {
  const { customers } = connect();
  await customers.import("name,notes\nZoë,paged\nAda,paged\nBo,other\n");
  await customers.import(Buffer.from("name,notes\n\xdf,paged\n", "latin1"), {
    charset: "windows-1251",
  });

  const names = [];
  for await (const { name } of customers.all({ q: "paged & +", limit: 2 })) {
    names.push(name);
  }
  expect(names).toEqual(["Zoë", "Ada", "Я"]);

  const file = await customers.export();
  expect([...new Uint8Array(await file.arrayBuffer()).slice(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(await customers.import(file)).toMatchObject({ created: 0, updated: 4 });
});

test("a customer's key works until the customer is deleted", async () => {
  const { customers, keys } = connect();
  const { id } = await customers.create({ name: "Shop" });
  const shop = connect((await keys.create({ name: "shop", customerId: id })).secret);
  await shop.sessions.create();

  expect((await shop.me()).customerId).toBe(id);
  await expect(customers.delete(id)).rejects.toMatchObject({ code: "customer_in_use" });
  await customers.delete(id, { cascade: true });
  await expect(shop.me()).rejects.toMatchObject({ status: 401 });
});

test.each(["../me", "?limit=1", "#", "%2e%2e"])("the id %j stays an id", async (id) => {
  await expect(connect().runs.get(id)).rejects.toMatchObject({ code: "not_found" });
});

test.each(["", ".", ".."])("%j is refused as an id", async (id) => {
  await expect(connect().sessions.delete(id)).rejects.toThrow("is not an id");
});

test("a bad address or key is refused at once", () => {
  expect(() => new Client({ url: "localhost:3000", key: KEY })).toThrow("must begin with http");
  expect(() => connect("secret\n")).toThrow("printable ASCII");
});

test("a proxy's page, an abort and a lost connection are told apart", async () => {
  const controller = new AbortController();
  const answers = {
    "/box/v1/me": (response) => response.writeHead(502).end("<h1>Bad gateway</h1>"),
    "/box/v1/model": () => controller.abort(new Error("enough")),
    "/box/health": (response) => response.destroy(),
  };
  const proxy = createServer((request, response) => answers[request.url](response));
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  const client = new Client({ url: `http://127.0.0.1:${proxy.address().port}/box`, key: KEY });

  await expect(client.me()).rejects.toMatchObject({ status: 502, code: "unexpected_reply" });
  await expect(client.model({ signal: controller.signal })).rejects.toThrow(/^enough$/);
  await expect(client.health()).rejects.toBeInstanceOf(ConnectionError);
});
