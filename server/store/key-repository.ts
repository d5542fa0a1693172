/** The `keys` table. Of a secret, only its digest and its first characters are kept. */

import { hash, randomBytes } from "node:crypto";
import type Database from "better-sqlite3";
import { KEY, type Key, type KeyFields } from "../entities/key.js";
import { RecordRepository } from "./record-repository.js";

const PREFIX_LENGTH = 12;

const BY_DIGEST = "SELECT keys.* FROM key_digests JOIN keys ON id = key_id WHERE digest = ?";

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

  /** Never cached: another process may have revoked the key. */
  findBySecret(secret: string): Key | undefined {
    return this.one(BY_DIGEST, digestOf(secret));
  }
}
