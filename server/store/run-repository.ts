/** The `runs` table. */

import type Database from "better-sqlite3";
import type { GroupCommit } from "./group-commit.js";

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

export interface RunQuery {
  readonly status?: RunStatus;
  readonly sessionId?: string;
  readonly scriptId?: string;
  readonly customerId?: string;
  readonly cursor?: string;
  readonly limit: number;
}

export interface RunPage {
  readonly items: readonly StoredRun[];
  readonly nextCursor: string | null;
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
const FILTERS = ["status", "sessionId", "scriptId", "customerId"] as const;

const SELECT = `SELECT ${FIELDS.map((field) => `${COLUMNS[field]} AS ${field}`).join()} FROM runs`;
const INSERT = `INSERT INTO runs (${Object.values(COLUMNS).join()})
  VALUES (${FIELDS.map((field) => `@${field}`).join()})`;

export class RunRepository {
  private readonly insertOne: Database.Statement<[StoredRun]>;
  private readonly selectOne: Database.Statement<[string], StoredRun>;

  constructor(
    private readonly database: Database.Database,
    private readonly commits: GroupCommit,
  ) {
    this.insertOne = database.prepare(INSERT);
    this.selectOne = database.prepare(`${SELECT} WHERE id = ?`);
  }

  /** Resolves once the run is on disk. */
  insert(run: StoredRun): Promise<void> {
    return this.commits.write(() => this.insertOne.run(run));
  }

  find(id: string): StoredRun | undefined {
    return this.selectOne.get(id);
  }

  /** Newest first. */
  list(query: RunQuery): RunPage {
    const conditions = FILTERS.filter((field) => query[field] !== undefined).map(
      (field) => `${COLUMNS[field]} = @${field}`,
    );
    if (query.cursor !== undefined) {
      conditions.push("id < @cursor");
    }

    const where = conditions.length > 0 ? `WHERE ${conditions.join(" AND ")}` : "";
    const rows = this.database
      .prepare<[RunQuery], StoredRun>(`${SELECT} ${where} ORDER BY id DESC`)
      .iterate(query);

    const items: StoredRun[] = [];
    let characters = 0;
    for (const run of rows) {
      if (items.length === query.limit || characters >= PAGE_CHARACTERS) {
        return { items, nextCursor: items.at(-1)?.id ?? null };
      }
      items.push(run);
      characters += textLength(run);
    }
    return { items, nextCursor: null };
  }
}

function textLength(run: StoredRun): number {
  let length = 0;
  for (const value of Object.values(run)) {
    length += typeof value === "string" ? value.length : 0;
  }
  return length;
}
