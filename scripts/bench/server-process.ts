/** The built server as a process of its own, on loopback, with a data folder that is thrown away. */

import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { Agent, type IncomingMessage, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";

const COMMAND = join(import.meta.dirname, "../../server/cli/massbox.js");

export interface ServerProcess {
  readonly url: string;
  readonly folder: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Rejects when the request is refused. */
  send<Reply>(method: string, path: string, body?: object): Promise<Reply>;
  /** Of the server alone, without its runners. */
  residentMib(): number;
}

export async function withServer<Result>(
  flags: readonly string[],
  use: (server: ServerProcess) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "massbox-bench-"));
  const key = randomUUID();
  const headers = { authorization: `Bearer ${key}` };
  const agent = new Agent({ keepAlive: true });

  const child = spawn(
    process.execPath,
    [COMMAND, "serve", "--port=0", "--log-level=warn", `--data-dir=${folder}`, ...flags],
    { env: { MASSBOX_ADMIN_KEY: key }, stdio: ["ignore", "pipe", "inherit"] },
  );
  const exit = once(child, "exit");

  try {
    const url = await listeningUrl(child.stdout);
    // A full pipe would stall the server.
    child.stdout.resume();

    return await use({
      url,
      folder,
      headers,
      async send<Reply>(method: string, path: string, body?: object): Promise<Reply> {
        const outgoing = request(url + path, { method, headers, agent });
        if (body !== undefined) {
          outgoing.setHeader("content-type", "application/json");
        }
        outgoing.end(JSON.stringify(body));

        const [response] = (await once(outgoing, "response")) as [IncomingMessage];
        const reply = await text(response);
        if (Number(response.statusCode) >= 400) {
          throw new Error(`${method} ${path} was refused: ${reply}`);
        }
        return JSON.parse(reply || "null");
      },
      residentMib: () => Number(execFileSync("ps", ["-o", "rss=", "-p", `${child.pid}`])) / 1024,
    });
  } finally {
    agent.destroy();
    child.kill();
    await exit;
    rmSync(folder, { recursive: true });
  }
}

async function listeningUrl(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const url = /listening on (\S+)/.exec(line)?.[1];
    if (url !== undefined) {
      return url;
    }
  }
  throw new Error("the server did not start");
}
