/** The life of every run: admitted, executed, committed with its effects, and only then reported. */

import type { Logger } from "pino";
import type { Limits } from "../../interpreter/runtime/host.js";
import type { Diagnostic } from "../../interpreter/syntax/diagnostic.js";
import {
  type Executor,
  type ExecutorStatus,
  type JobResult,
  SandboxRefusal,
  type Script,
  type SessionState,
} from "../sandbox/executor.js";
import type { Claim } from "../store/claim-repository.js";
import type { Page } from "../store/page.js";
import type { RunQuery, StoredRun, UnsettledRun } from "../store/run-repository.js";
import type { Store } from "../store/store.js";
import { Attempt } from "./attempt.js";
import { Feed } from "./feed.js";
import { Ledger } from "./ledger.js";
import type { LimitPolicy } from "./limits.js";
import { Lines } from "./lines.js";
import { Progress } from "./progress.js";
import { endedRun, queuedRun } from "./run-record.js";

export interface RunRequest {
  readonly source: string;
  readonly owner: string;
  readonly inputJson: string;
  /** Already checked against the ceilings. */
  readonly limits: Partial<Limits> | undefined;
  /** The id is about to be told to a client, so the run is stored before any event tells of it. */
  readonly announced: boolean;
  /** An idempotency key, for which `Runs.claimed` has just found no run. */
  readonly claim?: Claim;
}

/** What a session adds to a run. */
export interface RunContext {
  readonly sessionId: string;
  /** Called when the run's turn has come. */
  state(): SessionState;
  /** Called in the transaction that stores the run's end, and maybe again after a rollback. */
  commit(run: StoredRun, result: JobResult): void;
}

/** A run that has not finished. Neither promise needs a handler. */
export interface LiveRun {
  readonly id: string;
  readonly hasStarted: boolean;
  /** All printed so far. */
  readonly output: string;
  /** Resolves once an announced run is on disk as queued. */
  readonly accepted: Promise<void>;
  /** Resolves once the run's end is on disk; rejects if it could not be stored. */
  readonly finished: Promise<StoredRun>;
  cancel(): void;
}

class ActiveRun implements LiveRun {
  accepted!: Promise<void>;
  finished!: Promise<StoredRun>;

  constructor(
    readonly id: string,
    readonly progress: Progress,
    readonly attempt: Attempt,
  ) {}

  get hasStarted(): boolean {
    return this.progress.hasStarted;
  }

  get output(): string {
    return this.progress.output;
  }

  cancel(): void {
    this.attempt.cancel();
  }
}

interface RunOptions {
  readonly limits: LimitPolicy;
  readonly maxPendingRuns: number;
}

export class Runs {
  readonly feed: Feed;
  readonly policy: LimitPolicy;
  private readonly active = new Map<string, ActiveRun>();
  private readonly lines: Lines<ActiveRun>;
  private readonly ledger: Ledger;
  private isClosing = false;

  constructor(
    private readonly executor: Executor,
    private readonly store: Store,
    options: RunOptions,
    private readonly log: Logger,
  ) {
    this.feed = new Feed(log);
    this.policy = options.limits;
    this.lines = new Lines(options.maxPendingRuns, log);
    this.ledger = new Ledger(store);
  }

  /** Throws at once when refused, and publishes no event before it returns. */
  evaluate(request: RunRequest & Script, context?: RunContext): LiveRun {
    if (this.isClosing) {
      throw new SandboxRefusal("unavailable", "The server is shutting down");
    }

    const { source, language, owner, inputJson, claim } = request;
    const limits = { ...this.policy.defaults, ...request.limits };
    const queued = queuedRun(request, inputJson, context?.sessionId ?? null);
    const progress = new Progress(queued, this.feed);

    const attempt = new Attempt(owner, () => {
      const session = context && { ...context.state(), nextKey: queued.id };
      const job = { source, language, owner, inputJson, limits, session };
      return this.executor.run(job, progress.hooks);
    });

    const run = new ActiveRun(queued.id, progress, attempt);
    this.lines.enter(run, queued.sessionId);
    this.active.set(run.id, run);

    const isAnnounced = request.announced || claim !== undefined;
    run.accepted = isAnnounced ? this.ledger.announce(queued, claim) : Promise.resolve();
    run.finished = this.follow(run, isAnnounced, context);
    run.finished.catch((error: unknown) => {
      this.log.error({ err: error, runId: run.id }, "a run could not be stored");
    });
    return run;
  }

  /** The id of the run that an idempotency key started. Throws if it was for another request. */
  claimed(claim: Claim): string | undefined {
    return this.ledger.claimed(claim);
  }

  live(id: string): LiveRun | undefined {
    return this.active.get(id);
  }

  /** The unfinished runs of a session, oldest first. */
  pending(sessionId: string): readonly LiveRun[] {
    return this.lines.of(sessionId);
  }

  find(id: string): StoredRun | undefined {
    return (
      this.active.get(id)?.progress.view() ?? this.ledger.lost.get(id) ?? this.store.runs.find(id)
    );
  }

  list(query: RunQuery): Page<StoredRun> {
    const unsettled: UnsettledRun[] = [];
    for (const { progress } of this.active.values()) {
      unsettled.push({ ...progress.queued, status: progress.status, view: () => progress.view() });
    }
    for (const run of this.ledger.lost.values()) {
      unsettled.push({ ...run, view: () => run });
    }
    return this.store.runs.list(query, unsettled);
  }

  async check(script: Script, owner: string): Promise<readonly Diagnostic[]> {
    return (await this.executor.check(script, owner)).diagnostics;
  }

  load(): ExecutorStatus {
    return this.executor.status();
  }

  /** Refuses new runs, gives admitted ones `graceMs`, closes the sandbox and stores every end. */
  async close(graceMs: number): Promise<void> {
    this.isClosing = true;
    const deadline = performance.now() + graceMs;
    const ends = Promise.allSettled([...this.active.values()].map((run) => run.finished));

    // The sandbox stays open meanwhile, for the runs that still wait in a session's line.
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, graceMs);
      ends.then(() => resolve(clearTimeout(timer)));
    });

    await this.executor.close(Math.max(0, deadline - performance.now()));
    await ends;
    await this.ledger.close();
  }

  private async follow(
    run: ActiveRun,
    isAnnounced: boolean,
    context: RunContext | undefined,
  ): Promise<StoredRun> {
    const { id, progress, attempt } = run;

    try {
      await run.accepted;
      progress.reveal();

      const result = await attempt.result;
      const ended = endedRun(progress.queued, result);
      await this.ledger.commit(ended, isAnnounced, () => context?.commit(ended, result));

      this.active.delete(id);
      progress.publish({ type: "result", runId: id, run: ended });
      return ended;
    } catch (error) {
      // A run that could not be announced is already in the sandbox.
      attempt.cancel();
      await attempt.result;

      this.active.delete(id);
      progress.fail(error as Error);
      throw error;
    } finally {
      if (context !== undefined) {
        this.lines.leave(run, context.sessionId);
      }
    }
  }
}
