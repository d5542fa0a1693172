/** The life of a run: admitted by the sandbox, executed, committed, and only then handed back. */

import type { Limits } from "../../interpreter/runtime/host.js";
import type { Diagnostic } from "../../interpreter/syntax/diagnostic.js";
import type { Executor, ExecutorStatus, Script } from "../sandbox/executor.js";
import { idPattern, newId } from "../store/ids.js";
import type { RunPage, RunQuery, RunRepository, StoredRun } from "../store/run-repository.js";
import type { LimitPolicy } from "./limits.js";

const ID_PREFIX = "run";

export const RUN_ID = idPattern(ID_PREFIX);

export interface Evaluation extends Script {
  readonly owner: string;
  readonly inputJson: string;
  /** Already checked against the ceilings. */
  readonly limits: Partial<Limits> | undefined;
}

export class Runs {
  constructor(
    private readonly executor: Executor,
    private readonly repository: RunRepository,
    readonly policy: LimitPolicy,
  ) {}

  /** Rejects with `SandboxRefusal` or `StoreUnavailable`; a script that fails is still a run. */
  async evaluate({ source, language, owner, inputJson, limits }: Evaluation): Promise<StoredRun> {
    const id = newId(ID_PREFIX);
    const createdAt = Date.now();

    const result = await this.executor.run({
      source,
      language,
      owner,
      inputJson,
      limits: { ...this.policy.defaults, ...limits },
    }).result;

    const run: StoredRun = {
      id,
      status: result.status,
      language,
      sessionId: null,
      scriptId: null,
      scriptVersion: null,
      customerId: null,
      createdAt,
      finishedAt: Date.now(),
      usageJson: JSON.stringify(result.usage),
      errorJson: JSON.stringify(result.error),
      displayJson: JSON.stringify(result.display),
      sourceJson: JSON.stringify(source),
      inputJson,
      valueJson: result.valueJson,
      outputJson: JSON.stringify(result.output),
    };

    await this.repository.insert(run);
    return run;
  }

  async check(script: Script, owner: string): Promise<readonly Diagnostic[]> {
    return (await this.executor.check(script, owner)).diagnostics;
  }

  find(id: string): StoredRun | undefined {
    return this.repository.find(id);
  }

  list(query: RunQuery): RunPage {
    return this.repository.list(query);
  }

  load(): ExecutorStatus {
    return this.executor.status();
  }
}
