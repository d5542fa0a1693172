/** The `scripts` table, and the versions that each write adds to. */

import type Database from "better-sqlite3";
import { SCRIPT, type Script, type ScriptFields } from "../entities/script.js";
import type { Page, PageQuery } from "./page.js";
import { RecordRepository } from "./record-repository.js";

const SEEN = "(customer_id = @seenBy OR shared = 1)";

const VERSIONS = `SELECT *, version AS position FROM script_versions
  WHERE id = @id AND (@seenBy IS NULL OR ${SEEN})`;

export class ScriptRepository extends RecordRepository<ScriptFields> {
  constructor(database: Database.Database) {
    super(database, SCRIPT, SEEN);
  }

  findByName(customerId: string | null, name: string): Script | undefined {
    const sql = "SELECT * FROM scripts WHERE ifnull(customer_id, '') = ? AND name = ?";
    return this.one(sql, customerId ?? "", name);
  }

  /** With `seenBy`, only if that version was the customer's own or shared. */
  findVersion(id: string, version: number, seenBy?: string): Script | undefined {
    return this.one(`${VERSIONS} AND version = @version`, { id, version, seenBy });
  }

  /** Newest first. */
  listVersions(id: string, { cursor, limit }: PageQuery, seenBy?: string): Page<Script> {
    const before = Number(cursor ?? Number.MAX_SAFE_INTEGER);
    const statement = this.statement(`${VERSIONS} AND version < @before ORDER BY version DESC`);
    return this.rows.pageOf(statement.iterate({ id, before, seenBy }), limit);
  }

  countOwnedBy(customerId: string): number {
    const sql = "SELECT count(*) AS count FROM scripts WHERE customer_id = ?";
    return Number(this.statement(sql).get(customerId)?.count);
  }

  override insert(fields: ScriptFields, id?: string): Script {
    const script = super.insert(fields, id);
    this.keepVersion(script.id);
    return script;
  }

  override update(id: string, patch: Partial<ScriptFields>): Script | undefined {
    const script = super.update(id, patch);
    this.keepVersion(id);
    return script;
  }

  private keepVersion(id: string): void {
    const columns = this.rows.columns.join();
    this.statement(
      `INSERT INTO script_versions (${columns}) SELECT ${columns} FROM scripts WHERE id = ?`,
    ).run(id);
  }
}
