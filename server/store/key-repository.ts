/** The `keys` table. Of a secret, only its digest and its first characters are kept. */

import { hash, randomBytes } from "node:crypto";
import type Database from "better-sqlite3";
import { KEY, type Key, type KeyFields } from "../entities/key.js";
import { RecordRepository } from "./record-repository.js";

const PREFIX_LENGTH = 12;

const BY_DIGEST = "SELECT keys.* FROM key_digests JOIN keys ON id = key_id WHERE digest = ?";

const SURPLUS = `SELECT id FROM keys WHERE name = ? AND customer_id IS NULL
  ORDER BY position DESC LIMIT -1 OFFSET ?`;

/** A secret is far too random to guess, so a slow, salted hash would add nothing. */
function digestOf(secret: string): string {
  return hash("sha256", secret);
}

export class KeyRepository extends RecordRepository<KeyFields> {
  constructor(database: Database.Database) {
    super(database, KEY, "FALSE");
  }

  issue(fields: Omit<KeyFields, "prefix">): Key & { readonly secret: string } {
    const secret = `mbx_${randomBytes(28).toString("hex")}`;
    const key = this.insert({ ...fields, prefix: secret.slice(0, PREFIX_LENGTH) });

    this.statement("INSERT INTO key_digests VALUES (?, ?)").run(digestOf(secret), key.id);
    return { ...key, secret };
  }

  /** Deletes the older admin keys of this name, and gives their ids. */
  keepNewestAdminKeys(name: string, count: number): string[] {
    const ids = this.statement(SURPLUS)
      .all(name, count)
      .map((row) => String(row.id));

    for (const id of ids) {
      this.remove(id);
    }
    return ids;
  }

  /** Never cached: another process may have revoked the key. */
  findBySecret(secret: string): Key | undefined {
    return this.one(BY_DIGEST, digestOf(secret));
  }
}
