/** How long other customers wait beside one heavy load. docs/running/performance.md has the method. */

import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import Database from "better-sqlite3";
import { databaseFile } from "../../../server/store/sqlite/database.js";
import { withPeer } from "../load/peer-process.js";
import { printMachine, printTable } from "../report.js";
import { type ServerProcess, withServer } from "../server-process.js";
import { millisecondsOf } from "../statistics.js";
import { type Client, LOADS } from "./loads.js";
import type { Probe } from "./probe.js";

/** Long enough for the server to finish deleting, and for the probes to feel it. */
const SETTLE_MS = 2500;

const OWN_UPDATE = 'require("customers").update(customer.id, { notes = "#{customer.version}" })';

async function newCustomer(server: ServerProcess): Promise<{ id: string; key: string }> {
  const { id } = await server.send<{ id: string }>("POST", "/v1/customers", { name: "Ada" });
  const fields = { name: "bench", customerId: id };
  return { id, key: (await server.send<{ secret: string }>("POST", "/v1/keys", fields)).secret };
}

async function probesFor(server: ServerProcess, idleUrl: string): Promise<Probe[]> {
  const [reader, writer] = [await newCustomer(server), await newCustomer(server)];
  const fields = { name: "own", source: OWN_UPDATE, writes: true, customerId: writer.id };
  const script = await server.send<{ id: string }>("POST", "/v1/scripts", fields);

  const post = (url: string, key: string, body: object): Probe => ({
    url,
    init: {
      method: "POST",
      headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
      body: JSON.stringify(body),
    },
  });
  return [
    { url: `${server.url}/health`, init: {} },
    post(`${server.url}/v1/evaluate`, reader.key, { source: "1 + 1" }),
    post(`${server.url}/v1/scripts/${script.id}/run`, writer.key, {}),
    post(idleUrl, "", {}),
  ];
}

/** Not the file's size, since a load reuses the space that an earlier one has freed. */
function dataMib({ folder }: ServerProcess): number {
  const database = new Database(databaseFile(folder), { readonly: true });
  const read = (pragma: string): number => database.pragma(pragma, { simple: true }) as number;
  const bytes = (read("page_count") - read("freelist_count")) * read("page_size");

  database.close();
  return bytes / 2 ** 20;
}

/** The idle server shows how long the machine itself keeps a process waiting meanwhile. */
async function measure(server: ServerProcess, idleUrl: string): Promise<void> {
  const workerData = await probesFor(server, idleUrl);
  const probes = new Worker(new URL("./probe.js", import.meta.url), { workerData });

  async function slowest(): Promise<number[]> {
    probes.postMessage("report");
    return (await once(probes, "message"))[0];
  }

  const rows: string[][] = [];
  const wanted = Object.entries(LOADS).filter(([name]) => name.includes(process.argv[2] ?? ""));

  for (const [name, prepare] of wanted) {
    const { key } = await newCustomer(server);
    const send: Client["send"] = (method, path, body) => server.send(method, path, body, key);
    const action = await prepare({ server, send });
    await sleep(SETTLE_MS);
    await slowest();

    const before = dataMib(server);
    const time = await millisecondsOf(action);
    await sleep(SETTLE_MS);

    const figures = [time, ...(await slowest()), dataMib(server) - before];
    rows.push([name, ...figures.map((figure) => `${Math.round(figure)}`)]);
  }

  await probes.terminate();
  printTable(
    ["load", "ms", "`/health`", "small run", "writing run", "idle server", "data added, MiB"],
    rows,
  );
}

printMachine();
await withPeer("bare", (idleUrl) =>
  withServer(["--customer-rate=0"], (server) => measure(server, idleUrl)),
);
