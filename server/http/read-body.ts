/** Reads a request's body. Fastify would join its chunks at the end, and hold the event loop to do so. */

import type { Readable } from "node:stream";
import { errorCodes, type FastifyRequest } from "fastify";
import { RunRefusal } from "../runs/refusal.js";
import { ApiError } from "./errors.js";

/** Past this, a body of unknown length gets a buffer of the route's limit, and is not moved again. */
const MOST_MOVED_BYTES = 1024 * 1024;

/**
 * Gives the whole body. The memory around it is uninitialised, and is shared with other buffers
 * only if the body is small enough for Node's pool.
 */
export function readBody(request: FastifyRequest, body: Readable): Promise<Buffer> {
  const { bodyLimit } = request.routeOptions;
  const declared = Number(request.headers["content-length"] ?? 0);
  if (declared > bodyLimit) {
    return Promise.reject(new errorCodes.FST_ERR_CTP_BODY_TOO_LARGE());
  }

  return new Promise((resolve, reject) => {
    // The system provides a large buffer's memory only as it is written to.
    let bytes = Buffer.allocUnsafe(declared);
    let length = 0;

    function append(chunk: Buffer): void {
      const needed = length + chunk.length;
      if (needed > bodyLimit) {
        stopListening();
        reject(new errorCodes.FST_ERR_CTP_BODY_TOO_LARGE());
        return;
      }

      if (needed > bytes.length) {
        const larger = Buffer.allocUnsafe(needed > MOST_MOVED_BYTES ? bodyLimit : 2 * needed);
        bytes.copy(larger, 0, 0, length);
        bytes = larger;
      }
      bytes.set(chunk, length);
      length = needed;
    }

    function finish(): void {
      stopListening();
      resolve(bytes.subarray(0, length));
    }

    function fail(error: Error): void {
      stopListening();
      const isRefusal = error instanceof RunRefusal;
      reject(isRefusal ? error : new ApiError("bad_request", "the upload was broken off"));
    }

    /** A listener would keep the bytes in memory for as long as the request. */
    function stopListening(): void {
      body.off("data", append).off("end", finish).off("error", fail);
    }

    body.on("data", append).on("end", finish).on("error", fail).resume();
  });
}
