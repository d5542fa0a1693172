import { describe, expect, test, vi } from "vitest";
import { sharedServer } from "../shared-server.js";
import { clientWith } from "../tenants/client.js";

const server = sharedServer({ extension: "test/server/extensions/gate.js" });

const PRELUDE = 'customers = require("customers")\ngate = require("gate")\n';

const create = async (fields) => (await server.post("/v1/customers").send(fields)).body;
const read = async (id) => (await server.get(`/v1/customers/${id}`)).body;
const write = (source, fields = {}) =>
  server.evaluate(PRELUDE + source, { writes: true, ...fields });

/** Runs `meanwhile` while the script stands at `gate.wait()`. */
async function interleave(running, meanwhile) {
  await vi.waitFor(
    async () => expect(await server.valueOf(`${PRELUDE}gate.isWaiting()`)).toBe(true),
    { timeout: 30_000 },
  );
  await meanwhile();
  await server.valueOf(`${PRELUDE}gate.open()`);
  return running;
}

test("a run sees its own writes, and others see them only once it has ended", async () => {
  const [kept, dropped] = [await create({ name: "own 1" }), await create({ name: "own 2" })];
  const running = write(
    `customers.update(input[0], { name = "own 3" })
     customers.update(input[0], { notes = "twice" })
     customers.remove(input[1])
     made = customers.create({ name = "own 4" })
     gate.wait()
     [made.id, customers.get(input[1]), customers.find("own ").map(function(c) c.name end)]`,
    { input: [kept.id, dropped.id] },
  );

  const run = await interleave(running, async () => {
    expect([await read(kept.id), await read(dropped.id)]).toEqual([kept, dropped]);
  });

  expect(run.value.slice(1)).toEqual([null, ["own 3", "own 4"]]);
  expect(await read(kept.id)).toMatchObject({ name: "own 3", notes: "twice", version: 2 });
  expect(await read(run.value[0])).toMatchObject({ name: "own 4", version: 1 });
  expect((await read(dropped.id)).error.code).toBe("not_found");
});

test.each([
  ["error", "1 / 0"],
  ["limit", '"x".repeat(1e9)'],
])("a run that ends as %s writes nothing", async (status, ending) => {
  const before = await create({ name: "Ada" });
  const run = await write(`customers.update(input, { name = "Bo" })\n${ending}`, {
    input: before.id,
  });

  expect(run.status).toBe(status);
  expect(await read(before.id)).toEqual(before);
});

describe("a record that changes after the run has read it", () => {
  const rename = (id) => write('customers.update(input, { name = "Cy" })', { input: id });

  test("ends the run with a conflict, and none of its writes or state is kept", async () => {
    const [contested, other] = [await create({ name: "Ada" }), await create({ name: "Bo" })];
    const session = (await server.post("/v1/sessions").send({ writes: true })).body;
    const evaluate = async (source, input) =>
      (await server.post(`/v1/sessions/${session.id}/evaluate`).send({ source, input })).body;

    await evaluate(`${PRELUDE}n = 1`);
    const running = evaluate(
      `n = 2
       name = customers.get(input[0]).name
       print("read")
       gate.wait()
       customers.update(input[1], { notes = name })
       customers.update(input[0], { name = name + "!" })`,
      [contested.id, other.id],
    );

    expect(await interleave(running, () => rename(contested.id))).toMatchObject({
      status: "error",
      value: null,
      output: "read",
      error: { kind: "ConflictError" },
    });
    expect((await read(contested.id)).name).toBe("Cy");
    expect(await read(other.id)).toEqual(other);
    expect((await evaluate("n")).value).toBe(1);
  });

  test("is no conflict if the run does not write it", async () => {
    const { id } = await create({ name: "Ada" });
    const running = write("name = customers.get(input).name\ngate.wait()\nname", { input: id });
    expect((await interleave(running, () => rename(id))).value).toBe("Ada");
  });
});

test("each and find cross pages, and take text, fields or a function", async () => {
  await write(`for i = 1 to 450
    customers.create({ name = "Zoë #{i}", attributes = { paged = true, tier = i % 3 } })
  end`);

  const run = await write(`[
    customers.each({ attributes = { paged = true } }, function(c)
      customers.update(c.id, { notes = "seen" })
    end),
    customers.find({ notes = "seen", attributes = { tier = 0 } }).length,
    customers.find("ZOE 45").length,
    customers.find(function(c) c.name == "Zoë 1" end).length,
  ]`);
  expect(run.value).toEqual([450, 150, 2, 1]);
});

test("calls count as steps", async () => {
  const run = await write('while true\ncustomers.get("x")\nend', { limits: { steps: 10_000 } });
  expect(run.error.limit).toBe("steps");
});

test.each([
  ['customers.create({ name = "x" })', { writes: false }, /may only read records/],
  ['customers.create({ nmae = "x" })', {}, /refuses 'fields'/],
  ['customers.update(input, { email = "no" })', {}, /at email: must be an email address/],
  ['customers.update("cus_0", {})', {}, /there is no customer "cus_0"/],
  ["customers.find({ tier = 1 })", {}, /may name only the fields/],
  ["customers.each()", {}, /takes a function as its last argument/],
  ["customers.remove(input)", {}, /owns scripts or sessions/],
])("%j is refused", async (source, fields, message) => {
  const { id } = await create({ name: "Ada" });
  await server.post("/v1/sessions").send({ customerId: id });
  expect((await write(source, { input: id, ...fields })).error.message).toMatch(message);
});

/** A batch of a script that appends each input to a new customer's notes, after running `first`. */
async function appendingBatch(inputs, first = "") {
  const { id: customerId } = await create({ name: "Ada", notes: ">" });
  const source = `${PRELUDE}${first}
    customers.update(customer.id, { notes = customer.notes + input })`;
  const fields = { name: customerId.toLowerCase(), source, writes: true };
  const script = (await server.post("/v1/scripts").send(fields)).body;

  const reply = server.post(`/v1/scripts/${script.id}/batch`).send({ inputs, customerId });
  return { customerId, script, batch: reply.then(({ body }) => body) };
}

test("the runs of a batch that writes build on one another, in order", async () => {
  const letters = [..."abcdefghijkl"];
  const { customerId, batch } = await appendingBatch(letters);

  expect((await batch).items.map((run) => run.error)).toEqual(letters.map(() => null));
  expect((await read(customerId)).notes).toBe(">abcdefghijkl");
});

test("a batch stops writing when its script loses the right", async () => {
  const waitOnce = 'if input == "a"\ngate.wait()\nend';
  const { customerId, script, batch } = await appendingBatch(["a", "b"], waitOnce);
  const { items } = await interleave(batch, () =>
    clientWith(server).change(script, { writes: false }),
  );

  expect(items[1].error.message).toMatch(/may only read records/);
  expect((await read(customerId)).notes).toBe(">a");
});
