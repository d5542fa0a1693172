/**
 * Runs as clients see them. Stored JSON is spliced in, never parsed again: that would reorder keys
 * such as "2" and "1", and cost time on the event loop in step with what the script returned.
 */

import type { Page } from "../store/page.js";
import type { StoredRun } from "../store/run-repository.js";

export function runJson(run: StoredRun): string {
  const tail = JSON.stringify({
    sessionId: run.sessionId,
    scriptId: run.scriptId,
    scriptVersion: run.scriptVersion,
    customerId: run.customerId,
    createdAt: new Date(run.createdAt).toISOString(),
    finishedAt: run.finishedAt === null ? null : new Date(run.finishedAt).toISOString(),
  });

  return (
    `{"id":"${run.id}","status":"${run.status}","value":${run.valueJson},` +
    `"display":${run.displayJson},"output":${run.outputJson},"error":${run.errorJson},` +
    `"usage":${run.usageJson},"language":"${run.language}","source":${run.sourceJson},` +
    `"input":${run.inputJson},${tail.slice(1)}`
  );
}

export function runPageJson({ items, nextCursor }: Page<StoredRun>): string {
  return `{"items":[${items.map(runJson).join()}],"nextCursor":${JSON.stringify(nextCursor)}}`;
}
