/** Measures runs per second of a real rule and of `1 + 1`, beside other servers. */

import { printTable } from "../report.js";
import { type ServerProcess, withServer } from "../server-process.js";
import { percentile } from "../statistics.js";
import { withPeer } from "./peer-process.js";
import type { PeerName } from "./peer-server.js";
import { processorTime } from "./processor-time.js";
import { CUSTOMER, MASS_MODULE, MASS_RULE, ORDER, PRICE_JSON } from "./rule.js";
import { sendLoad, type Target } from "./send-load.js";

/** Each runner optimises its own code, so on two cores Massbox takes about 8 s to reach its speed. */
const WARM_UP_SECONDS = 10;

export interface Figures {
  readonly perSecond: number;
  readonly slowMs: number;
  readonly serverMicroseconds: number;
  readonly runnerMicroseconds: number;
}

const SUM = { body: { source: "1 + 1" }, valueJson: "2" };
const RULE = { body: { input: ORDER }, valueJson: PRICE_JSON };

export async function compareThroughput(seconds: number): Promise<void> {
  const bare = await measurePeer("bare", SUM, seconds);
  const [sum, rule] = await withServer(
    // One customer sends all the requests here.
    ["--customer-rate=0"],
    (server) => measureMassbox(server, seconds),
    { logsRequests: true },
  );

  const all: [string, Figures][] = [
    ["Massbox, the rule", rule],
    ["QuickJS, the rule", await measurePeer("quickjs", RULE, seconds)],
  ];
  if (isInstalled("isolated-vm")) {
    all.push(["isolated-vm, the rule", await measurePeer("isolated-vm", RULE, seconds)]);
  }
  all.push(["Massbox, `1 + 1`", sum], ["bare Fastify", bare]);

  printTable(
    ["server", "requests/s", "p99", "CPU per request, server + runners"],
    all.map(([name, figures]) => [
      name,
      Math.round(figures.perSecond).toLocaleString("en"),
      `${figures.slowMs.toFixed(1)} ms`,
      `${Math.round(figures.serverMicroseconds)} + ${Math.round(figures.runnerMicroseconds)} µs`,
    ]),
  );

  const share = (part: Figures, whole: Figures): number =>
    Math.round((100 * part.perSecond) / whole.perSecond);
  console.log(
    `The rule runs at ${share(rule, sum)}% of 1 + 1, and that at ${share(sum, bare)}% of bare Fastify.\n`,
  );
}

function isInstalled(name: string): boolean {
  try {
    return import.meta.resolve(name) !== "";
  } catch {
    return false;
  }
}

/** The rule is the customer's own stored script, and is run with the customer's key. */
export async function storeRule(
  server: ServerProcess,
): Promise<{ target: Target; moduleId: string }> {
  const create = (things: string, fields: object): Promise<{ id: string; secret: string }> =>
    server.send("POST", `/v1/${things}`, fields);

  const { id: customerId } = await create("customers", CUSTOMER);
  const { secret } = await create("keys", { name: "shop", customerId });
  const base = await create("scripts", { name: "pricing/base", source: MASS_MODULE, shared: true });
  const { id } = await create("scripts", { name: "checkout", source: MASS_RULE, customerId });

  const headers = { authorization: `Bearer ${secret}` };
  return {
    target: { url: `${server.url}/v1/scripts/${id}/run`, headers, ...RULE },
    moduleId: base.id,
  };
}

async function measureMassbox(server: ServerProcess, seconds: number): Promise<[Figures, Figures]> {
  const { url, headers, pid } = server;
  const { target } = await storeRule(server);
  return [
    await measure({ url: `${url}/v1/evaluate`, headers, ...SUM }, pid, seconds),
    await measure(target, pid, seconds),
  ];
}

function measurePeer(
  kind: PeerName,
  request: Omit<Target, "url">,
  seconds: number,
): Promise<Figures> {
  return withPeer(kind, (url, pid) => measure({ url, ...request }, pid, seconds));
}

export async function measure(target: Target, pid: number, seconds: number): Promise<Figures> {
  await sendLoad(target, { duration: WARM_UP_SECONDS });
  return measureWarm(target, pid, seconds);
}

export async function measureWarm(target: Target, pid: number, seconds: number): Promise<Figures> {
  const before = processorTime(pid);
  const { latenciesMs, elapsedMs } = await sendLoad(target, { duration: seconds });
  const after = processorTime(pid);
  const count = latenciesMs.length;

  return {
    perSecond: (1000 * count) / elapsedMs,
    slowMs: percentile(latenciesMs, 0.99),
    serverMicroseconds: (after.own - before.own) / count,
    runnerMicroseconds: (after.children - before.children) / count,
  };
}
