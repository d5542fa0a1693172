/** The customers on a connection of their own, for work that outlasts a turn of the event loop. */

import Database from "better-sqlite3";
import { CustomerRepository } from "./customer-repository.js";
import { connect } from "./database.js";
import { asStoreError } from "./group-commit.js";

export interface CustomersSnapshot {
  readonly customers: CustomerRepository;
  close(): void;
}

/** Shows the customers as they are at the first read, whatever is written after it. */
export function openCustomersSnapshot(file: string): CustomersSnapshot {
  const database = new Database(file, { readonly: true });
  database.exec("BEGIN");

  return { customers: new CustomerRepository(database), close: () => database.close() };
}

/** One transaction, which readers see whole or not at all. The server must hold its own writes. */
export function writeCustomersApart<Result>(
  file: string,
  apply: (customers: CustomerRepository) => Result,
): Result {
  const database = connect(file);

  try {
    return database.transaction(() => apply(new CustomerRepository(database))).immediate();
  } catch (error) {
    throw asStoreError(error);
  } finally {
    database.close();
  }
}
