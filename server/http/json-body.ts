/** Reads JSON bodies, in the encodings that editors and shells save them in. */

import { isUtf8 } from "node:buffer";
import type { Readable } from "node:stream";
import { TextDecoder } from "node:util";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { ApiError } from "./errors.js";
import { type Inputs, readDocument } from "./json-document.js";
import { readBody } from "./read-body.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Read this with `takeInputs`. */
    inputs: Inputs | null;
  }
}

/** It drops the byte-order mark. */
const UTF_16 = new TextDecoder("utf-16le", { fatal: true });

/**
 * Fastify's own parser refuses `__proto__` and `constructor`, which are plain keys in attributes.
 * They do no harm here: `JSON.parse` makes them own properties, and nothing merges them.
 */
export function acceptJsonBodies(app: FastifyInstance): void {
  app.decorateRequest("inputs", null);

  app.addContentTypeParser(
    "application/json",
    async (request: FastifyRequest, body: Readable): Promise<unknown> => {
      const bytes = await readBody(request, body);
      const encoding = request.headers["content-encoding"];
      if (encoding !== undefined && encoding !== "identity") {
        throw new ApiError("unsupported_media_type", "send the body without a Content-Encoding");
      }

      const { value, input, inputs } = await readDocument(asUtf8(bytes), "body");
      request.inputs = { input, inputs };
      return value;
    },
  );
}

/**
 * Removes the inputs from the request, which stays in memory until the client has read the reply.
 */
export function takeInputs(request: FastifyRequest): Inputs {
  const { inputs } = request;
  request.inputs = null;
  return inputs ?? {};
}

/** Route options under which no body, whatever its declared type, counts as `{}`. */
export const optionalBody = {
  async onRequest({ raw: { headers } }: FastifyRequest): Promise<void> {
    if (headers["transfer-encoding"] === undefined && !Number(headers["content-length"])) {
      delete headers["content-type"];
    }
  },

  async preValidation(request: FastifyRequest): Promise<void> {
    request.body ??= {};
  },
};

/** Without a byte-order mark. */
export function asUtf8(bytes: Buffer): Buffer {
  // Windows PowerShell redirects to files as UTF-16.
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    try {
      return Buffer.from(UTF_16.decode(bytes));
    } catch {
      throw new ApiError("invalid_json", "the body is not valid UTF-16LE");
    }
  }

  if (!isUtf8(bytes)) {
    throw new ApiError("invalid_json", "the body is not valid UTF-8");
  }
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}
