/** Who is asking. Decided from the headers alone, so that a stranger's body is never parsed. */

import { hash, timingSafeEqual } from "node:crypto";
import type { FastifyInstance } from "fastify";
import { ApiError } from "./errors.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Names the key that was presented. Runs take turns in the queue by it. */
    owner: string;
  }
}

/** Digests have one length, so comparing them tells nothing of the key's length either. */
function digest(key: string): Buffer {
  return hash("sha256", key, "buffer");
}

export function requireKey(app: FastifyInstance, adminKey: string): void {
  const adminDigest = digest(adminKey);

  app.decorateRequest("owner", "");

  app.addHook("onRequest", (request, _reply, done) => {
    const key = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];

    if (key === undefined) {
      done(new ApiError("unauthorized", "send the header Authorization: Bearer KEY"));
    } else if (!timingSafeEqual(digest(key), adminDigest)) {
      done(new ApiError("unauthorized", "the key is not valid"));
    } else {
      request.owner = "admin";
      done();
    }
  });
}
