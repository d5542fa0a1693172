import supertest from "supertest";
import { bodyOf } from "../sessions/client.js";
import { KEY } from "../shared-server.js";

/** Calls under /v1 with one key. Each asserts its status, and resolves to the body. */
export function clientOf(server, key = KEY) {
  const request = (method, path) =>
    supertest(server.url)[method](`/v1${path}`).auth(key, { type: "bearer" });

  return {
    request,
    get: (path, status = 200) => bodyOf(request("get", path), status),
    post: (path, body, status = 201) => bodyOf(request("post", path).send(body), status),
    patch: (path, body, status = 200) => bodyOf(request("patch", path).send(body), status),
    delete: (path, status = 204) => bodyOf(request("delete", path), status),

    async names(path, query = {}) {
      const page = await bodyOf(request("get", path).query(query));
      return page.items.map((item) => item.name);
    },
  };
}

/** A new customer, with a client that holds its key. */
export async function newTenant(server, name = "Tenant") {
  const admin = clientOf(server);
  const { id } = await admin.post("/customers", { name });
  const key = await admin.post("/keys", { name: `${name}'s key`, customerId: id });
  return { id, key, ...clientOf(server, key.secret) };
}
