/** The table of any entity, with its search index. Writes belong inside `store.write`. */

import type Database from "better-sqlite3";
import type { Entity, Stored } from "../entities/entity.js";
import { leavesOf } from "../entities/values.js";
import { newId } from "./ids.js";
import type { Page, PageQuery } from "./page.js";
import { RecordRows, type Row } from "./record-rows.js";
import { matchExpression, searchWords } from "./search-words.js";

export const RECORD_CURSOR = /^\d{1,15}$/;

export interface RecordQuery extends PageQuery {
  readonly q?: string;
  /** Only what this customer owns. */
  readonly customerId?: string;
  /** Only what this customer may see. */
  readonly seenBy?: string;
}

export class RecordRepository<Fields> {
  protected readonly rows: RecordRows<Fields>;
  private readonly table: string;
  private readonly insertSql: string;
  private readonly updateSql: string;
  private readonly indexSql: string;
  private readonly statements = new Map<string, Database.Statement<unknown[], Row>>();

  /** `seenCondition` is the SQL that holds for the rows which the customer `@seenBy` may see. */
  constructor(
    private readonly database: Database.Database,
    private readonly entity: Entity<Fields>,
    private readonly seenCondition: string,
  ) {
    this.rows = new RecordRows(entity);
    this.table = entity.collection;

    const { columns } = this.rows;
    const values = columns.map((column) => `@${column}`);
    const changes = columns.filter((name) => name !== "id").map((name) => `${name} = @${name}`);
    this.insertSql = `INSERT INTO ${this.table} (${columns.join()}) VALUES (${values.join()})`;
    this.updateSql = `UPDATE ${this.table} SET ${changes.join()} WHERE id = @id`;
    this.indexSql = `REPLACE INTO ${this.table}_search (rowid, words) VALUES (?, ?)`;
  }

  newId(): string {
    return newId(this.entity.idPrefix);
  }

  /** With `seenBy`, only if that customer may see it. */
  find(id: string, seenBy?: string): Stored<Fields> | undefined {
    const condition = seenBy === undefined ? "" : ` AND ${this.seenCondition}`;
    return this.one(`SELECT * FROM ${this.table} WHERE id = @id${condition}`, { id, seenBy });
  }

  /** Oldest first. */
  list(query: RecordQuery): Page<Stored<Fields>> {
    const { table } = this;
    const { q = "", cursor, customerId, seenBy } = query;
    const isSearch = q.trim() !== "";

    // Led by the search index and in its order, a search stops at the end of the page.
    const source = isSearch
      ? `${table}_search(@match) AS found CROSS JOIN ${table} ON position = found.rowid`
      : table;
    const order = isSearch ? "found.rowid" : "position";

    const conditions = [`${order} > @after`];
    if (customerId !== undefined) {
      conditions.push("customer_id = @customerId");
    }
    if (seenBy !== undefined) {
      conditions.push(this.seenCondition);
    }

    // Positions alone, or merging two indexes would sort whole rows, however large.
    const matches = this.statement(
      `SELECT position FROM ${source} WHERE ${conditions.join(" AND ")} ORDER BY ${order}`,
    ).iterate({ match: matchExpression(q), after: BigInt(cursor ?? 0), customerId, seenBy });
    return this.rows.pageOf(this.rowsAt(matches), query.limit);
  }

  insert(fields: Fields, id: string = this.newId()): Stored<Fields> {
    const now = Date.now();
    const row = this.rows.rowOf(fields, { id, version: 1, created_at: now, updated_at: now });

    this.index(this.statement(this.insertSql).run(row).lastInsertRowid, fields);
    return this.rows.recordOf(row);
  }

  update(id: string, patch: Partial<Fields>): Stored<Fields> | undefined {
    const old = this.statement(`SELECT * FROM ${this.table} WHERE id = ?`).get(id);
    if (old === undefined) {
      return undefined;
    }

    const given = Object.entries(patch).filter(([, value]) => value !== undefined);
    const fields: Fields = { ...this.rows.recordOf(old), ...Object.fromEntries(given) };
    const stamp = { ...old, version: Number(old.version) + 1, updated_at: Date.now() };
    const row = this.rows.rowOf(fields, stamp);

    this.statement(this.updateSql).run(row);
    this.index(Number(old.position), fields);
    return this.rows.recordOf(row);
  }

  /** Whether there was such a record. Rows that refer to it go too. */
  remove(id: string): boolean {
    return this.statement(`DELETE FROM ${this.table} WHERE id = ?`).run(id).changes > 0;
  }

  protected one(sql: string, ...parameters: unknown[]): Stored<Fields> | undefined {
    const row = this.statement(sql).get(...parameters);
    return row && this.rows.recordOf(row);
  }

  protected statement(sql: string): Database.Statement<unknown[], Row> {
    let statement = this.statements.get(sql);
    if (statement === undefined) {
      statement = this.database.prepare<unknown[], Row>(sql);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private *rowsAt(matches: Iterable<Row>): Generator<Row> {
    const select = this.statement(`SELECT * FROM ${this.table} WHERE position = ?`);

    // `matches` is still being read, so both statements see the same state of the table.
    for (const { position } of matches) {
      yield select.get(position) as Row;
    }
  }

  private index(position: number | bigint, fields: Fields): void {
    const searched = this.entity.fields.filter((field) => field.searched);
    const text = leavesOf(searched.map((field) => fields[field.name])).join(" ");

    // A number would be bound as a float, which FTS5 does not always take for a rowid.
    this.statement(this.indexSql).run(BigInt(position), searchWords(text).join(" "));
  }
}
