/** Deletes what has outlived its time, in batches between which the server goes on answering. */

import type { Logger } from "pino";

const LONGEST_PAUSE_MS = 60_000;

interface Expiring {
  /** Deletes one batch of what is older than `time`, and resolves to its size. */
  expire(time: number): Promise<number>;
}

/** With 0 seconds, nothing expires. Returns the function that stops the sweeps. */
export function startExpiry(records: Expiring, seconds: number, log: Logger): () => void {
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
      const count = await records.expire(Date.now() - lifeMs);
      schedule(count > 0 ? 0 : pauseMs);
    } catch (error) {
      log.error({ err: error }, "expired records could not be deleted");
      schedule(pauseMs);
    }
  }

  schedule(0);
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
