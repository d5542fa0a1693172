/** A session's websocket, as calls that return promises. */

import { Channel, type Closing, type Frame, type RunEvent } from "./channel.js";
import { ApiError } from "./errors.js";
import type { Path, Transport } from "./transport.js";
import type { Diagnostic, Run, RunFields } from "./types.js";

export interface ReplOptions {
  /** Hears of the session's runs that were not sent on this socket, from the moment it opens. */
  onEvent?: (event: RunEvent) => void;
  /** Gives up connecting. */
  signal?: AbortSignal;
}

export interface ReplEvaluation extends RunFields {
  onStarted?: (runId: string) => void;
  onOutput?: (text: string) => void;
  /** Cancels the run, which is then returned as `cancelled` unless it finished first. */
  signal?: AbortSignal;
}

export interface Completions {
  /** A label replaces the source from here to the cursor. */
  from: number;
  items: { label: string; kind: string }[];
}

export interface Checked {
  /** More lines could finish the source. */
  incomplete: boolean;
  diagnostics: Diagnostic[];
}

interface Pending extends Pick<ReplEvaluation, "onStarted" | "onOutput"> {
  resolve(answer: unknown): void;
  reject(error: unknown): void;
}

export class Repl {
  /** Never rejects. Calls that are pending by then do. */
  readonly closed: Promise<Closing>;

  private readonly channel: Channel;
  private readonly pending = new Map<number, Pending>();
  private closing: Closing | undefined;
  private lastId = 0;

  static async open(transport: Transport, path: Path, options: ReplOptions): Promise<Repl> {
    options.signal?.throwIfAborted();

    const repl = new Repl(transport, path, options.onEvent);
    await repl.channel.unlessAborted(repl.channel.ready, options.signal);
    return repl;
  }

  private constructor(
    transport: Transport,
    path: Path,
    private readonly onEvent: ReplOptions["onEvent"],
  ) {
    this.channel = new Channel(transport, path, (frame) => this.receive(frame));
    this.closed = this.channel.closed;

    this.closed.then((closing) => {
      this.closing = closing;
      for (const { reject } of this.pending.values()) {
        reject(this.channel.errorFor(closing));
      }
    });
  }

  async evaluate(source: string, options: ReplEvaluation = {}): Promise<Run> {
    const { input, limits, signal } = options;
    signal?.throwIfAborted();

    const id = ++this.lastId;
    const cancel = (): void => this.channel.send({ type: "cancel", id });

    signal?.addEventListener("abort", cancel);
    try {
      return await this.ask(id, { type: "evaluate", source, input, limits }, options);
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  complete(source: string, cursor: number = source.length): Promise<Completions> {
    return this.ask(++this.lastId, { type: "complete", source, cursor });
  }

  check(source: string): Promise<Checked> {
    return this.ask(++this.lastId, { type: "check", source });
  }

  /** Cancels nothing: runs that were sent go on, and are stored. */
  close(): void {
    this.channel.close();
  }

  private ask<Answer>(id: number, frame: object, listeners: ReplEvaluation = {}): Promise<Answer> {
    if (this.closing !== undefined) {
      return Promise.reject(this.channel.errorFor(this.closing));
    }

    return new Promise<Answer>((resolve, reject) => {
      this.channel.send({ ...frame, id });
      this.pending.set(id, { ...listeners, resolve, reject });
    }).finally(() => this.pending.delete(id));
  }

  private receive({ id, ...frame }: Frame): void {
    if (id === undefined) {
      this.onEvent?.(frame as RunEvent);
      return;
    }

    // Nothing is pending for a cancel that crossed its result, and its refusal is dropped.
    const pending = this.pending.get(id);
    if (pending === undefined) {
      return;
    }

    try {
      deliver(frame, pending);
    } catch (error) {
      pending.reject(error);
    }
  }
}

function deliver(frame: Frame, pending: Pending): void {
  switch (frame.type) {
    case "started":
      pending.onStarted?.(frame.runId);
      break;
    case "output":
      pending.onOutput?.(frame.text);
      break;
    case "result":
      pending.resolve(frame.run);
      break;
    case "error":
      pending.reject(new ApiError(frame.error));
      break;
    case "completions":
    case "checked": {
      const { type: _type, ...answer } = frame;
      pending.resolve(answer);
      break;
    }
  }
}
