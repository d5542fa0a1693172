/** The `customers` table. Removing a customer removes its keys and scripts, but not its sessions. */

import type Database from "better-sqlite3";
import { CUSTOMER, type CustomerFields } from "../entities/customer.js";
import { RecordRepository } from "./record-repository.js";

const OWNED = `SELECT 1 FROM scripts WHERE customer_id = @id
  UNION ALL SELECT 1 FROM sessions WHERE customer_id = @id LIMIT 1`;

export class CustomerRepository extends RecordRepository<CustomerFields> {
  constructor(database: Database.Database) {
    super(database, CUSTOMER, "id = @seenBy");
  }

  /** Whether it has scripts or sessions. */
  ownsAnything(id: string): boolean {
    return this.statement(OWNED).get({ id }) !== undefined;
  }
}
