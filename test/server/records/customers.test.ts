import { expect, test } from "vitest";
import { CUSTOMER } from "../../../server/entities/customer.js";
import { sharedServer } from "../shared-server.js";
import { clientOf, newTenant } from "./client.js";

const server = sharedServer();
const admin = clientOf(server);

test("a patch changes only what it names, and null clears", async () => {
  const fields = { name: "Ada", email: "用户@例子.公司", notes: "n", attributes: { a: 1, b: 2 } };
  const made = CUSTOMER.recordSchema.parse(await admin.post("/customers", fields));
  const path = `/customers/${made.id}`;
  expect(made).toMatchObject({ ...fields, address: null, version: 1 });

  const changed = await admin.patch(path, { notes: null, attributes: { b: 3 } });
  expect(changed).toEqual({
    ...made,
    notes: null,
    attributes: { b: 3 },
    version: 2,
    updatedAt: expect.any(String),
  });
  expect(await admin.patch(path, { name: "Ada" })).toEqual(changed);
  expect((await admin.patch(path, { attributes: null })).attributes).toEqual({});

  await admin.delete(path);
  await admin.get(path, 404);
  await admin.delete(path, 404);
});

test("text and special attribute names come back exactly", async () => {
  const name = " \ufeffe\u0301 é\0'\"; DROP TABLE 😀\r\n";
  const attributes = '{"__proto__":{"a":1},"constructor":"\\ud800","z":[null]}';
  const { id } = await admin.post("/customers", { name, attributes: JSON.parse(attributes) });
  await admin.patch(`/customers/${id}`, { notes: "" });

  const read = await admin.get(`/customers/${id}`);
  expect([read.name, read.notes, JSON.stringify(read.attributes)]).toEqual([name, "", attributes]);
});

test.each([
  [{ name: undefined }, "name", "is required"],
  [{ name: null }, "name", "must be of type string"],
  [{ name: "  " }, "name", "must not be blank"],
  [{ name: "x".repeat(501) }, "name", "must be at most 500 characters"],
  [{ notes: "\ud800" }, "notes", "must not hold a lone surrogate"],
  [{ email: "ada" }, "email", "must be an email address, such as ada@example.com"],
  [{ attributes: [] }, "attributes", "must be of type object"],
  [
    { attributes: { a: "x".repeat(262_144) } },
    "attributes",
    "must be at most 262144 bytes as JSON",
  ],
  [{ nickname: "A" }, "nickname", "is not a known field"],
])("bad field %# is named", async (fields, field, message) => {
  const { error } = await admin.post("/customers", { name: "Ada", ...fields }, 400);
  expect(error.details).toEqual([{ field, message }]);
});

test("a number that JSON could not give back is refused", async () => {
  const body = '{"name":"A","attributes":{"a":[1e999]}}';
  await admin
    .request("post", "/customers")
    .type("json")
    .send(body)
    .expect(400, /too large/);
});

test("If-Match guards changes and deletion", async () => {
  const path = `/customers/${(await admin.post("/customers", { name: "Ada" })).id}`;
  const rename = (tag, name) => admin.request("patch", path).set("If-Match", tag).send({ name });
  await admin.request("get", path).expect("ETag", '"1"');

  const rivals = await Promise.all([rename('"1"', "B"), rename('"1"', "C")]);
  expect(rivals.map((reply) => reply.status).sort()).toEqual([200, 412]);

  await rename('"9", "2"', "D").expect(200).expect("ETag", '"3"');
  await rename("*", "E").expect(200);
  await admin.request("delete", path).set("If-Match", '"3"').expect(412);
  await admin.request("delete", path).set("If-Match", '"4"').expect(204);
});

test("a customer reads its own record, and nothing more", async () => {
  const own = await newTenant(server, "Own");
  const other = await newTenant(server, "Other");

  expect(await own.names("/customers")).toEqual(["Own"]);
  expect(await own.names("/customers", { q: "other" })).toEqual([]);
  expect((await own.get(`/customers/${own.id}`)).name).toBe("Own");
  await own.get(`/customers/${other.id}`, 404);
  await own.patch(`/customers/${own.id}`, { name: "x" }, 403);
  await own.delete(`/customers/${own.id}`, 403);
  await own.post("/customers", { name: "x" }, 403);
});

test.each([
  ["/scripts", { name: "rule", source: "1" }],
  ["/sessions", {}],
])("a customer with %s goes only by cascade, and its runs stay", async (path, body) => {
  const tenant = await newTenant(server);
  const owned = await tenant.post(path, body);
  const run = await tenant.post("/evaluate", { source: "42" }, 200);

  expect((await admin.delete(`/customers/${tenant.id}`, 409)).error.code).toBe("customer_in_use");
  await admin.delete(`/customers/${tenant.id}?cascade=true`);

  await admin.get(`${path}/${owned.id}`, 404);
  await admin.get(`/keys/${tenant.key.id}`, 404);
  await tenant.get("/me", 401);
  expect(await admin.get(`/runs/${run.id}`)).toMatchObject({ value: 42, customerId: tenant.id });
});
