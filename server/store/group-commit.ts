/** Lets the writes of one turn of the event loop share a transaction, and so one flush to disk. */

import Database from "better-sqlite3";

/** The database takes no writes for now, through no fault of the write. */
export class StoreUnavailable extends Error {}

const PASSING_FAILURE = /^SQLITE_(FULL|IOERR|BUSY|LOCKED|READONLY|CANTOPEN|NOMEM)/;

/** `StoreUnavailable` for a failure that may pass, and otherwise the error itself. */
export function asStoreError(error: unknown): unknown {
  const isPassing = error instanceof Database.SqliteError && PASSING_FAILURE.test(error.code);
  return isPassing ? new StoreUnavailable(error.message, { cause: error }) : error;
}

interface Write {
  apply(): void;
  resolve(): void;
  reject(error: unknown): void;
}

export class GroupCommit {
  private waiting: Write[] = [];
  private isHeld = false;
  private readonly transact: (writes: readonly Write[]) => void;

  constructor(database: Database.Database) {
    this.transact = database.transaction((writes: readonly Write[]) => {
      for (const write of writes) {
        write.apply();
      }
    }).immediate;
  }

  /**
   * Resolves once all that `apply` wrote is on disk; if it rejects, none of it is. `apply` may be
   * rolled back and called again, so it must change nothing but the database.
   */
  write<Result>(apply: () => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      let result: Result;
      const write: Write = {
        apply: (): void => {
          result = apply();
        },
        resolve: (): void => resolve(result),
        reject,
      };

      if (this.waiting.push(write) === 1) {
        setImmediate(() => this.flush());
      }
    });
  }

  /**
   * Keeps writes waiting, without blocking the event loop, while `task` writes on another
   * connection. One task at a time.
   */
  async hold<Result>(task: () => Promise<Result>): Promise<Result> {
    this.flush();
    this.isHeld = true;

    try {
      return await task();
    } finally {
      this.isHeld = false;
      this.flush();
    }
  }

  flush(): void {
    if (this.isHeld) {
      return;
    }

    const writes = this.waiting;
    this.waiting = [];

    if (writes.length > 0) {
      this.commit(writes);
    }
  }

  /**
   * A group that fails is tried again write by write. Savepoints would tax every write, and would
   * not help with a full disk, where SQLite may roll back the whole transaction.
   */
  private commit(writes: readonly Write[]): void {
    try {
      this.transact(writes);
    } catch (error) {
      // Waiting for a lock once per write would stall the server, and single out no culprit.
      const isLocked =
        error instanceof Database.SqliteError && error.code.startsWith("SQLITE_BUSY");

      for (const write of writes) {
        if (writes.length > 1 && !isLocked) {
          this.commit([write]);
        } else {
          write.reject(asStoreError(error));
        }
      }
      return;
    }

    for (const write of writes) {
      write.resolve();
    }
  }
}
