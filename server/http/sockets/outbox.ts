/**
 * What waits to be sent on one socket. Frames are rendered only when their turn comes, so sockets
 * that lag share the run's own text, and they go out in fragments, so pings can pass between.
 */

import type { WebSocket } from "ws";
import { CLOSINGS, type Closing } from "./close-codes.js";

const FRAGMENT_BYTES = 256 * 1024;

/** Roughly what a waiting frame holds besides its text, so that tiny frames add up too. */
const FRAME_OVERHEAD = 256;

export interface OutgoingFrame {
  /** The length of the text that the frame keeps in memory while it waits. */
  readonly size: number;
  render(): string;
}

export class Outbox {
  /** A set keeps order, and gives up its first entry without moving the others. */
  private readonly waiting = new Set<OutgoingFrame>();
  private backlog = 0;
  private unsent: Buffer | undefined;
  private closing: Closing | undefined;

  constructor(
    private readonly socket: WebSocket,
    private readonly maxBacklog: number,
  ) {}

  get isOpen(): boolean {
    return this.closing === undefined && this.socket.readyState === this.socket.OPEN;
  }

  send(frame: OutgoingFrame): void {
    if (!this.isOpen) {
      return;
    }

    this.waiting.add(frame);
    this.backlog += this.weigh(frame);

    if (this.backlog > this.maxBacklog) {
      this.waiting.clear();
      this.unsent = undefined;
      this.closing = "tooSlow";
    }
    this.flush();
  }

  /** Closes the socket once all that waits has gone out. */
  close(closing: Closing): void {
    this.closing ??= closing;
    this.flush();
  }

  /** One frame, however large, is no sign of a slow client. */
  private weigh(frame: OutgoingFrame): number {
    return Math.min(frame.size + FRAME_OVERHEAD, this.maxBacklog / 2);
  }

  /** Writes as much as the socket has room for. */
  flush(): void {
    const { socket } = this;

    while (socket.readyState === socket.OPEN && socket.bufferedAmount < FRAGMENT_BYTES) {
      const bytes = this.unsent ?? this.takeFrame();
      if (bytes === undefined) {
        break;
      }

      const fin = bytes.length <= FRAGMENT_BYTES;
      this.unsent = fin ? undefined : bytes.subarray(FRAGMENT_BYTES);
      socket.send(bytes.subarray(0, FRAGMENT_BYTES), { binary: false, fin }, () => this.flush());
    }

    if (this.closing !== undefined && this.unsent === undefined && this.waiting.size === 0) {
      const { code, reason } = CLOSINGS[this.closing];
      socket.close(code, reason);
    }
  }

  private takeFrame(): Buffer | undefined {
    const [frame] = this.waiting;
    if (frame === undefined) {
      return undefined;
    }

    this.waiting.delete(frame);
    this.backlog -= this.weigh(frame);
    return Buffer.from(frame.render());
  }
}
