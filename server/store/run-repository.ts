/** The `runs` table. */

import type Database from "better-sqlite3";
import type { GroupCommit } from "./group-commit.js";
import type { Page, PageQuery } from "./page.js";

export const RUN_STATUSES = [
  "queued",
  "running",
  "ok",
  "error",
  "limit",
  "cancelled",
  "crashed",
] as const;

type RunStatus = (typeof RUN_STATUSES)[number];

/** Fields that end in `Json` are JSON text. Times are milliseconds since 1970. */
export interface StoredRun {
  readonly id: string;
  readonly status: RunStatus;
  readonly language: string;
  readonly sessionId: string | null;
  readonly scriptId: string | null;
  readonly scriptVersion: number | null;
  readonly customerId: string | null;
  /** The customer whose keys may read it. */
  readonly readerId: string | null;
  readonly createdAt: number;
  readonly finishedAt: number | null;
  readonly usageJson: string;
  readonly errorJson: string;
  readonly displayJson: string;
  readonly sourceJson: string;
  readonly inputJson: string;
  readonly valueJson: string;
  readonly outputJson: string;
}

export interface RunFilter {
  readonly status?: RunStatus;
  readonly sessionId?: string;
  readonly scriptId?: string;
  readonly customerId?: string;
  readonly readerId?: string;
}

export interface RunQuery extends RunFilter, PageQuery {}

export interface RunSample extends Pick<StoredRun, "status" | "createdAt" | "finishedAt"> {
  readonly timeMs: number;
}

interface Sampling {
  readonly samples: readonly RunSample[];
  /** The time of the newest run that was left unread. */
  readonly stoppedAt: number | null;
}

/** A run whose row is missing or out of date. Only `view` has to know its output. */
export interface UnsettledRun extends Pick<StoredRun, "id" | (typeof FILTERS)[number]> {
  view(): StoredRun;
}

/** A page ends early once it holds this much text, so that large runs cannot exhaust memory. */
const PAGE_CHARACTERS = 8 * 1024 * 1024;

const COLUMNS: Readonly<Record<keyof StoredRun, string>> = {
  id: "id",
  status: "status",
  language: "language",
  sessionId: "session_id",
  scriptId: "script_id",
  scriptVersion: "script_version",
  customerId: "customer_id",
  readerId: "reader_id",
  createdAt: "created_at",
  finishedAt: "finished_at",
  usageJson: "usage_json",
  errorJson: "error_json",
  displayJson: "display_json",
  sourceJson: "source_json",
  inputJson: "input_json",
  valueJson: "value_json",
  outputJson: "output_json",
};

const FIELDS = Object.keys(COLUMNS) as readonly (keyof StoredRun)[];
/** A sample follows the first that is given, so a customer's never depends on the runs of others. */
const FILTERS = ["readerId", "sessionId", "scriptId", "customerId", "status"] as const;

const SELECT = `SELECT ${FIELDS.map((field) => `${COLUMNS[field]} AS ${field}`).join()} FROM runs`;
const INSERT = `INSERT INTO runs (${Object.values(COLUMNS).join()})
  VALUES (${FIELDS.map(() => "?").join()})`;

const END = `UPDATE runs SET status = @status, finished_at = @finishedAt, usage_json = @usageJson,
  error_json = @errorJson, display_json = @displayJson, value_json = @valueJson,
  output_json = @outputJson WHERE id = @id`;
const END_UNFINISHED = `UPDATE runs SET status = 'crashed', error_json = ?, finished_at = ?
  WHERE status IN ('queued', 'running')`;

/** One sweep's transaction ends at either bound, since it blocks the event loop. */
const SWEEP_RUNS = 200;
const SWEEP_BYTES = 16 * 1024 * 1024;

const OLD = `SELECT id, octet_length(source_json) + octet_length(input_json) +
  octet_length(value_json) + octet_length(output_json) AS bytes
  FROM runs WHERE id < ? AND finished_at < ? ORDER BY id LIMIT ${SWEEP_RUNS}`;

export class RunRepository {
  private readonly insertOne: Database.Statement<StoredRun[keyof StoredRun][]>;
  private readonly endOne: Database.Statement<[StoredRun]>;
  private readonly selectOne: Database.Statement<[string], StoredRun>;

  constructor(
    private readonly database: Database.Database,
    private readonly commits: GroupCommit,
  ) {
    this.insertOne = database.prepare(INSERT);
    this.endOne = database.prepare(END);
    this.selectOne = database.prepare(`${SELECT} WHERE id = ?`);
  }

  /** Resolves once the run is on disk. What `alongside` writes shares its transaction. */
  insert(run: StoredRun, alongside?: () => void): Promise<void> {
    // By position, which spares the driver a lookup by name for every column of every run.
    const values = FIELDS.map((field) => run[field]);

    return this.commits.write(() => {
      this.insertOne.run(...values);
      alongside?.();
    });
  }

  /** As `insert`, for a run that was stored before it ended. */
  end(run: StoredRun, alongside?: () => void): Promise<void> {
    return this.commits.write(() => {
      this.endOne.run(run);
      alongside?.();
    });
  }

  /** Marks every unfinished run as crashed. */
  async endUnfinished(errorJson: string, now: number): Promise<void> {
    await this.commits.write(() => this.database.prepare(END_UNFINISHED).run(errorJson, now));
  }

  /**
   * Deletes one batch of the runs that ended before `time`, with their idempotency keys, and
   * resolves to their number. `idBound` keeps the search off the runs that began later.
   */
  removeOld(time: number, idBound: string): Promise<number> {
    const select = this.database.prepare<[string, number], { id: string; bytes: number }>(OLD);
    const remove = this.database.prepare("DELETE FROM runs WHERE id = ?");

    return this.commits.write(() => {
      let count = 0;
      let total = 0;

      for (const { id, bytes } of select.all(idBound, time)) {
        count += remove.run(id).changes;
        total += bytes;
        if (total >= SWEEP_BYTES) {
          break;
        }
      }
      return count;
    });
  }

  find(id: string): StoredRun | undefined {
    return this.selectOne.get(id);
  }

  /** Newest first. The `unsettled` runs take the place of their rows. */
  list(query: RunQuery, unsettled: readonly UnsettledRun[] = []): Page<StoredRun> {
    const items: StoredRun[] = [];
    let characters = 0;

    for (const run of this.matches(query, unsettled)) {
      if (items.length === query.limit || characters >= PAGE_CHARACTERS) {
        return { items, nextCursor: items.at(-1)?.id ?? null };
      }
      items.push(run);
      characters += textLength(run);
    }
    return { items, nextCursor: null };
  }

  /**
   * Reads at most `limit` rows, newest first, back to the id `from`. One filter picks the index
   * and the others only sift those rows, since a search for rare matches has no bound.
   */
  sample(filter: RunFilter, from: string, limit: number): Sampling {
    const [leading = "TRUE", ...others] = FILTERS.filter(
      (field) => filter[field] !== undefined,
    ).map((field) => `${COLUMNS[field]} = @${field}`);
    const select = this.database.prepare<[object], RunSample & { fits: number | null }>(
      `SELECT status, created_at AS createdAt, finished_at AS finishedAt,
        usage_json ->> 'timeMs' AS timeMs, ${others.join(" AND ") || "TRUE"} AS fits
        FROM runs WHERE ${leading} AND id >= @from ORDER BY id DESC LIMIT @limit + 1`,
    );

    const rows = select.all({ ...filter, from, limit });
    const [unread] = rows.splice(limit);
    return { samples: rows.filter((row) => row.fits), stoppedAt: unread?.createdAt ?? null };
  }

  private *matches(query: RunQuery, unsettled: readonly UnsettledRun[]): Generator<StoredRun> {
    const { cursor } = query;
    const filters = FILTERS.filter((field) => query[field] !== undefined);
    const conditions = filters.map((field) => `${COLUMNS[field]} = @${field}`);
    if (cursor !== undefined) {
      conditions.push("id < @cursor");
    }

    const where = conditions.length > 0 ? `WHERE ${conditions.join(" AND ")}` : "";
    const rows = this.database.prepare<[RunQuery], StoredRun>(
      `${SELECT} ${where} ORDER BY id DESC`,
    );

    const outdated = new Set(unsettled.map((run) => run.id));
    const newestLast = unsettled
      .filter((run) => cursor === undefined || run.id < cursor)
      .filter((run) => filters.every((field) => run[field] === query[field]))
      .sort((one, other) => (one.id < other.id ? -1 : 1));

    function* unsettledAfter(id: string): Generator<StoredRun> {
      for (let run = newestLast.at(-1); run && run.id > id; run = newestLast.at(-1)) {
        newestLast.pop();
        yield run.view();
      }
    }

    for (const row of rows.iterate(query)) {
      yield* unsettledAfter(row.id);
      if (!outdated.has(row.id)) {
        yield row;
      }
    }
    yield* unsettledAfter("");
  }
}

function textLength(run: StoredRun): number {
  let length = 0;
  for (const value of Object.values(run)) {
    length += typeof value === "string" ? value.length : 0;
  }
  return length;
}
