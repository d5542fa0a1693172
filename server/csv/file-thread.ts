/** The server's side of the thread that reads a file. */

import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../sandbox/installation.js";
import type { FileReport, RowRequest } from "./import-worker.js";
import type { MatchedRecord } from "./matches.js";
import { BadCsv } from "./problems.js";
import type { FileSummary, ImportFile } from "./reading.js";

const WORKER_FILE = join(PACKAGE_ROOT, "dist/server/csv/import-worker.js");

export class FileThread {
  private readonly worker: Worker;
  private readonly failure = new AbortController();

  /** The thread takes the memory of the file's bytes, unless they may be part of Node's pool. */
  constructor(
    file: ImportFile,
    private readonly signal: AbortSignal,
  ) {
    const memory = file.bytes.buffer as ArrayBuffer;
    const transferList = memory.byteLength > Buffer.poolSize ? [memory] : [];
    this.worker = new Worker(WORKER_FILE, { workerData: file, transferList, execArgv: [] });

    // Without a listener, a failure between two requests to the thread would end the process.
    this.worker.on("error", (error) => this.failure.abort(error));
  }

  /** Call this first, and once. Rejects with `BadCsv`. */
  async summary(): Promise<FileSummary> {
    const report = await this.answer<FileReport>();
    if (report.type === "refused") {
      throw Object.assign(new BadCsv(report.message, report.problems), { file: report.file });
    }
    return report.summary;
  }

  async ask(request: RowRequest): Promise<readonly MatchedRecord[]> {
    this.failure.signal.throwIfAborted();
    this.worker.postMessage(request);
    return this.answer();
  }

  close(): void {
    void this.worker.terminate();
  }

  private async answer<Answer>(): Promise<Answer> {
    return (await once(this.worker, "message", { signal: this.signal }))[0];
  }
}
