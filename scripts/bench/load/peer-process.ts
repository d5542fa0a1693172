/** One of the servers that Massbox is compared with, as a process of its own. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { listeningUrl } from "../server-process.js";
import type { PeerName } from "./peer-server.js";

export async function withPeer<Result>(
  kind: PeerName,
  use: (url: string, pid: number) => Promise<Result>,
): Promise<Result> {
  // isolated-vm needs this flag from Node 20 on.
  const command = ["--no-node-snapshot", join(import.meta.dirname, "peer-server.js"), kind];
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  const exit = once(child, "exit");

  try {
    return await use(await listeningUrl(child.stdout), child.pid as number);
  } finally {
    child.kill();
    await exit;
  }
}
