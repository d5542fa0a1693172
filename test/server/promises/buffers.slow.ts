import { createHash } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { createConnection } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { eventually } from "../../cli/server-process.js";
import { connect } from "../http/sockets/client.js";
import { controlSteps, PRELUDE, STEPS_EXTENSION } from "../runs/steps.js";
import { bodyOf, cancel, newSession, runOf, untilRun } from "../sessions/client.js";
import { sharedServer } from "../shared-server.js";
import { databaseIn } from "../store/stores.js";
import { clientWith, newTenant } from "../tenants/client.js";

const server = sharedServer({
  "max-buffer-mb": "4",
  "max-customer-buffer-mb": "2",
  extension: STEPS_EXTENSION,
});
const admin = clientWith(server);

const MIB = 2 ** 20;
const input = "x".repeat(MIB);

const codeOf = async (response, status) => (await bodyOf(response, status)).error.code;

function open(client, method, path) {
  const headers = { authorization: `Bearer ${client.key}`, "content-type": "application/json" };
  const outgoing = request(server.url + path, { method, headers, agent: false }).on(
    "error",
    () => {},
  );
  onTestFinished(() => outgoing.destroy());
  return outgoing;
}

/** A customer with as many large inputs waiting as it may have. */
async function tenantAtItsLimit() {
  const tenant = await newTenant(server);
  const session = await newSession(tenant);
  const first = await session.spin();
  const send = () =>
    tenant.post(`${session.path}/evaluate?wait=false`).send({ source: "input.length", input });

  await bodyOf(send(), 202);
  const last = await bodyOf(send(), 202);

  async function release() {
    await cancel(tenant, first.id);
    await untilRun(tenant, last.id, { value: MIB });
  }
  return { tenant, session, send, release };
}

test("waiting input is limited for each customer and overall, and small requests still pass", async () => {
  const ada = await tenantAtItsLimit();
  expect(await codeOf(ada.send(), 429)).toBe("too_many_bytes");

  const bob = await tenantAtItsLimit();
  const cy = await newTenant(server);
  const large = () => cy.post("/v1/evaluate").send({ source: "input.length", input });
  expect(await codeOf(large(), 503)).toBe("queue_full");
  expect((await cy.evaluate("1")).value).toBe(1);

  const file = open(admin, "POST", "/v1/customers/import").setHeader("content-type", "text/csv");
  file.write("name\n");
  const [refusal] = await once(file.end(input), "response");
  expect(JSON.parse(await text(refusal)).error.code).toBe("queue_full");

  await Promise.all([ada.release(), bob.release()]);
  expect((await bodyOf(large())).value).toBe(MIB);
  await bodyOf(ada.send(), 202);
});

test("the limit also holds for a body of unknown length, and for a frame", async () => {
  const { tenant, session, release } = await tenantAtItsLimit();

  const chunked = open(tenant, "POST", "/v1/evaluate");
  chunked.write('{"source":"1",');
  chunked.end(`"input":"${input}"}`);
  const [response] = await once(chunked, "response");
  expect([response.statusCode, JSON.parse(await text(response)).error.code]).toEqual([
    429,
    "too_many_bytes",
  ]);

  const socket = await connect(server, `${session.path}/repl`, { key: tenant.key });
  socket.send({ type: "evaluate", id: 7, source: "1", input });
  expect(await socket.next("error")).toMatchObject({ id: 7, error: { code: "too_many_bytes" } });
  await release();
});

test.each([2 * MIB, undefined])(
  "an upload of length %s counts until it is broken off",
  async (length) => {
    const ada = await newTenant(server);
    const large = () => ada.post("/v1/evaluate").send({ source: "1", input });
    const uploads = [];

    await eventually(() => {
      const upload = open(ada, "POST", "/v1/evaluate");
      if (length !== undefined) {
        upload.setHeader("content-length", length);
      }
      upload.write(input);
      uploads.push(upload);
      return bodyOf(large(), 429);
    });

    for (const upload of uploads) {
      upload.destroy();
    }
    await eventually(() => bodyOf(large()));
  },
);

test("uploads of unknown length count for their real size", async () => {
  const ada = await newTenant(server);
  const uploads = Array.from({ length: 8 }, () => open(ada, "POST", "/v1/evaluate"));
  for (const upload of uploads) {
    upload.write(`{"source": "input.length", "input": "${"x".repeat(100_000)}`);
  }

  for (const upload of uploads) {
    const [response] = await once(upload.end('"}'), "response");
    expect(JSON.parse(await text(response))).toMatchObject({ value: 100_000 });
  }
});

test.each([
  ["GET", "/v1/runs", 200],
  ["POST", "/v1/evaluate", 415],
])("%s %s with a body that is never read can be broken off", async (method, path, status) => {
  const ada = await newTenant(server);
  const upload = open(ada, method, path);
  upload.setHeader("content-type", "application/x-unknown").setHeader("content-length", 500_000);
  upload.write("x".repeat(100_000));

  const [response] = await once(upload, "response");
  expect(response.statusCode).toBe(status);
  upload.destroy();
  expect((await ada.evaluate("input.length", { input })).value).toBe(MIB);
});

test("pipelined requests are handled one at a time, and all are answered", async () => {
  const steps = controlSteps();
  const ada = await newTenant(server);
  const connection = createConnection(new URL(server.url).port, "127.0.0.1");
  const post = (source, mode) => {
    const body = JSON.stringify({ source });
    return `POST /v1/evaluate HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer ${ada.key}\r\nConnection: ${mode}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  };

  connection.write(post(`${PRELUDE}steps.pause("first")\n1`, "keep-alive") + post("2", "close"));
  await steps.untilPaused("first");
  expect((await bodyOf(ada.get("/v1/runs"))).items).toHaveLength(1);

  steps.resume("first");
  expect((await text(connection)).match(/"value":\d/g)).toEqual(['"value":1', '"value":2']);
});

test("the retries that wait for one run are limited", async () => {
  const ada = await newTenant(server);
  const retry = (query = "") =>
    ada
      .post(`/v1/evaluate${query}`)
      .set("idempotency-key", "one")
      .send({ source: "while true\nend", limits: { timeMs: 30_000 } });

  const { id } = await bodyOf(retry("?wait=false"), 202);
  const retries = Array.from({ length: 40 }, () => retry().then((response) => response));
  expect((await Promise.race(retries)).body.error.code).toBe("too_many_bytes");

  await cancel(admin, id);
  await Promise.all(retries);
  await eventually(() => bodyOf(ada.get("/v1/me")));
});

describe("with its only runner busy", () => {
  const busy = sharedServer({ "max-runners": "1", "max-customer-buffer-mb": "2" });

  test("the source of waiting check frames counts", async () => {
    const ada = await newTenant(busy);
    const session = await newSession(ada);
    const spinning = await session.spin();
    const socket = await connect(busy, `${session.path}/repl`, { key: ada.key });

    for (let id = 0; id < 4; id++) {
      socket.send({ type: "check", id, source: `# ${"x".repeat(900_000)}` });
    }
    expect((await socket.next("error")).error.code).toBe("too_many_bytes");
    await cancel(ada, spinning.id);
  });
});

test("a customer's runs wait while too much of its output is not on disk", async () => {
  const steps = controlSteps();
  const [ada, bob] = [await newTenant(server), await newTenant(server)];
  const start = (source) =>
    bodyOf(
      ada.post("/v1/evaluate?wait=false").send({ source, limits: { outputBytes: 3 * MIB } }),
      202,
    );

  await start(`${PRELUDE}print("x".repeat(${2 * MIB}))\nsteps.pause("printer")`);
  await steps.untilPaused("printer");
  const waiting = await start("1");

  expect((await bob.evaluate("1")).value).toBe(1);
  expect((await runOf(ada, waiting.id)).status).toBe("queued");
  steps.resume("printer");
  await untilRun(ada, waiting.id, { status: "ok" });
});

test("a customer's batches wait while too much of their results is unsent", async () => {
  const steps = controlSteps();
  const ada = await newTenant(server);
  const { id } = await ada.create("scripts", {
    name: "large",
    source: `${PRELUDE}if input != null\nsteps.pause(input)\nend\n"x".repeat(250000)`,
  });
  const batch = (inputs) => bodyOf(ada.post(`/v1/scripts/${id}/batch`).send({ inputs }));
  const count = async (query) =>
    (await bodyOf(admin.get(`/v1/runs?scriptId=${id}${query}`))).items.length;

  // The first run of each batch keeps the three after it from being sent.
  const heads = ["a", "b", "c"];
  const batches = [];
  for (const head of heads) {
    batches.push(batch([head, null, null, null]));
    await steps.untilPaused(head);
    await eventually(async () => expect(await count("&status=ok")).toBe(3 * batches.length));
  }

  batches.push(batch([null]));
  // Four open batches are all the replies that it may have, so this shows that the last has arrived.
  await eventually(() => bodyOf(ada.get("/v1/me"), 429));
  expect((await admin.evaluate("1")).value).toBe(1);
  expect(await count("")).toBe(12);

  heads.forEach(steps.resume);
  await Promise.all(batches);
  expect(await count("&status=ok")).toBe(13);
});

test("a customer that does not read its replies is refused until it does", async () => {
  const ada = await newTenant(server);
  const { id } = await ada.evaluate(`"x".repeat(${15 * MIB})`, {
    limits: { resultBytes: 16 * MIB },
  });

  const unread = [];
  await eventually(async () => {
    unread.push(...(await once(open(ada, "GET", `/v1/runs/${id}`).end(), "response")));
    expect(await codeOf(ada.get("/v1/me"), 429)).toBe("too_many_bytes");
  });
  await bodyOf(admin.get("/v1/me"));

  const [first] = await Promise.all(unread.map(text));
  expect(JSON.parse(first).value).toHaveLength(15 * MIB);
  await eventually(() => bodyOf(ada.get("/v1/me")));
});

test("large texts come back as they were, by every way of reading a run", async () => {
  const large = { ключ: 'é😀"\n\0'.repeat(60_000), 2: 1 };
  const run = await admin.evaluate('print(input["ключ"])\ninput', { input: large });
  expect(run).toMatchObject({ value: large, input: large, output: large.ключ });

  expect(await runOf(admin, run.id)).toEqual(run);
  expect((await bodyOf(admin.get("/v1/runs?limit=1"))).items).toEqual([run]);
  const socket = await connect(server, `/v1/runs/${run.id}/stream`);
  expect((await socket.next("result")).run).toEqual(run);
  expect(socket.output()).toBe(large.ключ);
});

test("the fingerprint of a request with a large input is the one that is already stored", async () => {
  const large = 'é😀"'.repeat(50_000);
  const { id } = await bodyOf(
    admin.post("/v1/evaluate").set("idempotency-key", "large").send({ input: large, source: "1" }),
  );

  const body = { source: "1", language: "mass", input: JSON.stringify(large) };
  const expected = createHash("sha256")
    .update(JSON.stringify(["/v1/evaluate", {}, body]))
    .digest("hex");
  const stored = databaseIn(server.folder).prepare(
    "SELECT fingerprint FROM claims WHERE run_id = ?",
  );
  expect(stored.pluck().get(id)).toBe(expected);
});
