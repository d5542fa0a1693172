/** Reads JSON bodies, in the encodings that editors and shells save them in. */

import { TextDecoder } from "node:util";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { ApiError } from "./errors.js";
import { nestsDeeperThan } from "./json-text.js";

declare module "fastify" {
  interface FastifyRequest {
    /** The body as it was written, for values whose key order and digits must be kept. */
    bodyText: string;
  }
}

export const MAX_NESTING = 1000;

// Each of these drops a byte-order mark.
const UTF_8 = new TextDecoder("utf-8", { fatal: true });
const UTF_16 = new TextDecoder("utf-16le", { fatal: true });

/**
 * Fastify's own parser refuses `__proto__` and `constructor`, which are plain keys in a script's
 * input. They do no harm here: `JSON.parse` makes them own properties, and nothing merges them.
 */
export function acceptJsonBodies(app: FastifyInstance): void {
  app.decorateRequest("bodyText", "");

  app.addContentTypeParser(
    "application/json",
    { parseAs: "buffer" },
    async (request: FastifyRequest, bytes: Buffer): Promise<unknown> => {
      const encoding = request.headers["content-encoding"];
      if (encoding !== undefined && encoding !== "identity") {
        throw new ApiError("unsupported_media_type", "send the body without a Content-Encoding");
      }

      request.bodyText = decode(bytes);
      return parseJson(request.bodyText, "body");
    },
  );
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

function decode(bytes: Buffer): string {
  // Windows PowerShell redirects to files as UTF-16.
  const decoder = bytes[0] === 0xff && bytes[1] === 0xfe ? UTF_16 : UTF_8;

  try {
    return decoder.decode(bytes);
  } catch {
    throw new ApiError("invalid_json", `the body is not valid ${decoder.encoding.toUpperCase()}`);
  }
}

export function parseJson(text: string, subject: "body" | "frame"): unknown {
  // The body's own braces are one level.
  if (text.length > MAX_NESTING && nestsDeeperThan(text, MAX_NESTING + 1)) {
    throw new ApiError("invalid_request", `a value is nested more than ${MAX_NESTING} deep`);
  }

  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ApiError("invalid_json", `the ${subject} is not JSON: ${(error as Error).message}`);
  }
}
