/** An admitted job, and how each way it can end becomes the answer its caller waits for. */

import { limitExceeded } from "../../interpreter/runtime/meter.js";
import type { ErrorReport, Outcome } from "../../interpreter/runtime/outcome.js";
import type { Diagnostic } from "../../interpreter/syntax/diagnostic.js";
import { type JobHooks, type JobResult, SandboxRefusal } from "./executor.js";
import type { CheckOrder, RunOrder } from "./protocol.js";

interface RunTask {
  readonly type: "run";
  readonly owner: string;
  readonly order: RunOrder;
  readonly hooks: JobHooks;
  resolve(result: JobResult): void;
}

interface CheckTask {
  readonly type: "check";
  readonly owner: string;
  readonly order: CheckOrder;
  resolve(diagnostics: readonly Diagnostic[]): void;
  reject(refusal: SandboxRefusal): void;
}

export type Task = RunTask | CheckTask;

/** Why a task ended without the interpreter's own verdict. The client reads a crash's message. */
export type Interruption =
  | { readonly type: "crashed"; readonly message: string }
  | {
      readonly type: "overran";
      readonly limit: "timeMs" | "memoryMb";
      readonly compiling: boolean;
    };

export function interrupt(task: Task, cause: Interruption, output = "", timeMs = 0): void {
  const message = explain(task, cause);
  if (task.type === "check") {
    task.reject(new SandboxRefusal("unavailable", message));
    return;
  }

  const unplaced = { message, file: null, line: null, column: null, excerpt: null, stack: [] };
  const crashed = cause.type === "crashed";
  const error: ErrorReport = crashed
    ? { kind: "Error", ...unplaced }
    : { kind: "LimitError", ...unplaced, limit: cause.limit };

  // The step count and the heap's size died with the runner.
  const usage: Outcome["usage"] = { timeMs, steps: 0, memoryBytes: 0 };

  const status = crashed ? "crashed" : "limit";
  task.resolve({ status, valueJson: "null", display: null, error, usage, output });
}

function explain(task: Task, cause: Interruption): string {
  if (cause.type === "crashed") {
    return cause.message;
  }

  if (cause.compiling || task.type === "check") {
    return `the script took too much ${cause.limit === "timeMs" ? "time" : "memory"} to compile`;
  }

  return limitExceeded(cause.limit, task.order.limits[cause.limit]).message;
}
