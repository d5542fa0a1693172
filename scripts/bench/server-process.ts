/** The built server as a process of its own, on loopback. */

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
  readonly pid: number;
  readonly url: string;
  readonly folder: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Rejects with `Refused` when the request is refused. */
  send<Reply>(method: string, path: string, body?: object): Promise<Reply>;
  /** Of the server alone, without its runners. */
  residentMib(): number;
  /** Resolves once the process has ended. */
  stop(signal?: NodeJS.Signals): Promise<void>;
}

export class Refused extends Error {
  constructor(
    message: string,
    readonly response: IncomingMessage,
  ) {
    super(message);
  }
}

export async function withFolder<Result>(
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "massbox-bench-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function withServer<Result>(
  flags: readonly string[],
  use: (server: ServerProcess) => Promise<Result>,
): Promise<Result> {
  return withFolder((folder) => withServerIn(folder, flags, use));
}

export async function withServerIn<Result>(
  folder: string,
  flags: readonly string[],
  use: (server: ServerProcess) => Promise<Result>,
): Promise<Result> {
  const key = randomUUID();
  const headers = { authorization: `Bearer ${key}` };
  const agent = new Agent({ keepAlive: true });

  const child = spawn(
    process.execPath,
    [COMMAND, "serve", "--port=0", "--log-level=warn", `--data-dir=${folder}`, ...flags],
    { env: { MASSBOX_ADMIN_KEY: key }, stdio: ["ignore", "pipe", "inherit"] },
  );
  const exit = once(child, "exit");

  async function stop(signal?: NodeJS.Signals): Promise<void> {
    child.kill(signal);
    await exit;
  }

  try {
    const url = await listeningUrl(child.stdout);
    // A full pipe would stall the server.
    child.stdout.resume();

    return await use({
      pid: Number(child.pid),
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
          throw new Refused(`${method} ${path} was refused: ${reply}`, response);
        }
        return JSON.parse(reply || "null");
      },
      residentMib: () => Number(execFileSync("ps", ["-o", "rss=", "-p", `${child.pid}`])) / 1024,
      stop,
    });
  } finally {
    agent.destroy();
    await stop();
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
