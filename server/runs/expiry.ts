/** Deletes sessions that have not been used for a while. */

import type { Logger } from "pino";
import type { Sessions } from "./sessions.js";

const LONGEST_PAUSE_MS = 60_000;

/** With 0 seconds, sessions never expire. Returns the function that stops the sweeps. */
export function startExpiry(sessions: Sessions, seconds: number, log: Logger): () => void {
  const lifeMs = seconds * 1000;
  const pauseMs = Math.min(lifeMs / 4, LONGEST_PAUSE_MS);
  let isStopped = seconds === 0;
  let timer: NodeJS.Timeout | undefined;

  function schedule(delayMs: number): void {
    if (!isStopped) {
      timer = setTimeout(sweep, delayMs).unref();
    }
  }

  async function sweep(): Promise<void> {
    try {
      const count = await sessions.expire(Date.now() - lifeMs);
      schedule(count > 0 ? 0 : pauseMs);
    } catch (error) {
      log.error({ err: error }, "expired sessions could not be deleted");
      schedule(pauseMs);
    }
  }

  schedule(0);
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
