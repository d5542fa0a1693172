/** Counts the bodies that are being read, and the replies that are not, against their budgets. */

import type { IncomingHttpHeaders } from "node:http";
import { Readable, Transform } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import {
  type ByteBudget,
  type ByteBudgets,
  type Share,
  SMALL_BYTES,
} from "../runs/byte-budgets.js";
import { tenantOf } from "../runs/caller.js";
import { joinLockstep } from "../scheduling/lockstep.js";
import { nextSlice } from "../scheduling/pacer.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Null for a small body. A handler releases it early if something else now counts the bytes. */
    bodyShare: Share | null;
  }

  interface FastifyReply {
    /** For a stream: what it keeps in memory besides the piece that is being sent. */
    heldBytes: number;
    /** For a request that waits for a run which it did not start. Throws if there is no room. */
    reserveRoom(): void;
  }
}

/** Roughly what a stream has read ahead of a client that has stopped reading. */
const STREAM_BYTES = 512 * 1024;

const SLICE_BYTES = 512 * 1024;

/**
 * A large body must be read from the start, or its share would never learn that the client has gone.
 * A read must be answered within its turn, since in the next Node hangs up on a client that has
 * finished sending.
 */
export function gatherSmallRequests({ method, headers }: FastifyRequest): Promise<void> {
  return method === "POST" && !mayBeLarge(headers) ? joinLockstep() : Promise.resolve();
}

function mayBeLarge(headers: IncomingHttpHeaders): boolean {
  return "transfer-encoding" in headers || Number(headers["content-length"]) > SMALL_BYTES;
}

/** Call after `requireKey`. */
export function limitBuffers(app: FastifyInstance, { requests, replies }: ByteBudgets): void {
  function holdUntilSent({ request, raw }: FastifyReply, bytes: number): void {
    if (!raw.destroyed) {
      raw.once("close", replies.share(request.caller, bytes).release);
    }
  }

  app.decorateRequest("bodyShare", null);
  app.decorateReply("heldBytes", 0);
  app.decorateReply("reserveRoom", function (this: FastifyReply): void {
    replies.requireRoom(this.request.caller);
    holdUntilSent(this, STREAM_BYTES);
  });

  app.addHook("preParsing", (request, reply, body, done) => {
    const { caller, headers, method } = request;

    if (method === "GET" || method === "HEAD") {
      // A read is done in one go, and may be large. With one in each turn of the event loop, its
      // reply is counted before the next read is admitted.
      nextSlice(tenantOf(caller))
        .then(() => replies.requireRoom(caller))
        .then(() => done(null, body), done);
      return;
    }

    replies.requireRoom(caller);
    const length = Number(headers["content-length"]);

    if (!mayBeLarge(headers) || length > request.routeOptions.bodyLimit) {
      done(null, body);
    } else if (Number.isNaN(length)) {
      request.bodyShare = requests.share(caller);
      done(null, paced(body, request, countingChunks(reply, requests)));
    } else {
      requests.requireRoom(caller, length);
      request.bodyShare = requests.share(caller, length);
      done(null, paced(body, request));
    }
  });

  // This runs for every request, also for one that failed or whose client has gone.
  app.addHook("onSend", (request, reply, payload, done) => {
    request.bodyShare?.release();
    request.bodyShare = null;

    const bytes = heldBy(reply, payload);
    if (bytes > SMALL_BYTES && request.hasKey) {
      holdUntilSent(reply, bytes);
    }
    done(null, payload);
  });
}

function heldBy(reply: FastifyReply, payload: unknown): number {
  if (payload instanceof Readable) {
    return reply.heldBytes + STREAM_BYTES;
  }
  return typeof payload === "string" ? payload.length : 0;
}

/** Given the size of each chunk, and of all so far. It may throw to refuse the request. */
type ChunkListener = (bytes: number, received: number) => void;

/** For a body of unknown length, until the request is answered. */
function countingChunks({ request }: FastifyReply, budget: ByteBudget): ChunkListener {
  return (bytes: number, received: number): void => {
    if (request.bodyShare !== null && received > SMALL_BYTES) {
      budget.requireRoom(request.caller, bytes);
    }
    request.bodyShare?.add(bytes);
  };
}

/** Reads a large body a slice at a time. */
function paced(body: Readable, { caller }: FastifyRequest, onChunk?: ChunkListener): Readable {
  let received = 0;
  let pauseAt = SLICE_BYTES;

  const reader = new Transform({
    transform(chunk: Buffer, _encoding, done): void {
      received += chunk.length;
      try {
        onChunk?.(chunk.length, received);
      } catch (error) {
        done(error as Error);
        return;
      }

      if (received < pauseAt) {
        done(null, chunk);
      } else {
        pauseAt = received + SLICE_BYTES;
        void nextSlice(tenantOf(caller)).then(() => done(null, chunk));
      }
    },
  });

  // The parser reports an error if it is reading. Without this, one that comes later ends the process.
  reader.on("error", () => {});
  body.on("error", (error) => reader.destroy(error));
  return body.pipe(reader);
}
