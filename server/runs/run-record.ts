/** A run as a row, at each point of its life. */

import type { JobResult, Script } from "../sandbox/executor.js";
import { idPattern, newId } from "../store/ids.js";
import type { StoredRun } from "../store/run-repository.js";

const ID_PREFIX = "run";

export const RUN_ID = idPattern(ID_PREFIX);

const NO_USAGE = { timeMs: 0, steps: 0, memoryBytes: 0 };
const NO_USAGE_JSON = JSON.stringify(NO_USAGE);

/** For a run that no runner ever took. */
export const CANCELLED: JobResult = {
  status: "cancelled",
  valueJson: "null",
  display: null,
  error: null,
  usage: NO_USAGE,
  output: "",
};

export function crashed(message: string): JobResult {
  const nowhere = { file: null, line: null, column: null, excerpt: null, stack: [] };
  return { ...CANCELLED, status: "crashed", error: { kind: "Error", message, ...nowhere } };
}

export function queuedRun(script: Script, inputJson: string, sessionId: string | null): StoredRun {
  return {
    id: newId(ID_PREFIX),
    status: "queued",
    language: script.language,
    sessionId,
    scriptId: null,
    scriptVersion: null,
    customerId: null,
    createdAt: Date.now(),
    finishedAt: null,
    usageJson: NO_USAGE_JSON,
    errorJson: "null",
    displayJson: "null",
    sourceJson: JSON.stringify(script.source),
    inputJson,
    valueJson: "null",
    outputJson: '""',
  };
}

export function endedRun(run: StoredRun, result: JobResult): StoredRun {
  return {
    ...run,
    status: result.status,
    finishedAt: Date.now(),
    usageJson: JSON.stringify(result.usage),
    errorJson: JSON.stringify(result.error),
    displayJson: JSON.stringify(result.display),
    valueJson: result.valueJson,
    outputJson: JSON.stringify(result.output),
  };
}
