/** What the rest of the server knows of the sandbox: hand over a job, get its result. */

import type { Limits, ModuleRequest, ModuleSource } from "../../interpreter/runtime/host.js";
import type { Outcome } from "../../interpreter/runtime/outcome.js";
import type { Diagnostic } from "../../interpreter/syntax/diagnostic.js";
import type { Language } from "../../interpreter/syntax/source.js";

export interface Script {
  readonly source: string;
  readonly language: Language;
}

export interface Job extends Script {
  /** Waiting jobs take turns by owner, so that one owner's flood does not starve the others. */
  readonly owner: string;
  readonly inputJson: string;
  readonly limits: Limits;
}

export interface JobHooks {
  /** Serves `require`. Without it, only built-in modules exist. */
  findModule?(request: ModuleRequest): ModuleSource | null | Promise<ModuleSource | null>;
}

export interface JobResult extends Omit<Outcome, "status"> {
  readonly status: Outcome["status"] | "crashed";
  /** All that was printed, however the run ended. */
  readonly output: string;
}

/**
 * `share`: this owner already has its share of the queue. `full`: the whole queue is full.
 * `unavailable`: the sandbox is closing, or its runners fail.
 */
export type RefusalReason = "share" | "full" | "unavailable";

export class SandboxRefusal extends Error {
  constructor(
    readonly reason: RefusalReason,
    message: string,
  ) {
    super(message);
  }
}

export interface ExecutorStatus {
  readonly runners: number;
  readonly busy: number;
  readonly queued: number;
}

export interface Executor {
  /** Throws `SandboxRefusal` at once if the job is not admitted. The promise never rejects. */
  run(job: Job, hooks?: JobHooks): Promise<JobResult>;
  /** Parses in a runner and runs nothing. Throws or rejects with `SandboxRefusal`. */
  check(script: Script, owner: string): Promise<readonly Diagnostic[]>;
  status(): ExecutorStatus;
  /** Refuses new jobs, gives admitted ones `graceMs`, ends the rest as `crashed`, stops runners. */
  close(graceMs: number): Promise<void>;
}
