/** Who is asking. Decided from the headers alone, so that a stranger's body is never parsed. */

import { hash, timingSafeEqual } from "node:crypto";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Caller } from "../caller.js";
import { ApiError } from "./errors.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Names the key that was presented. Runs take turns in the queue by it. */
    owner: string;
    caller: Caller;
  }

  interface FastifyContextConfig {
    /** Lets customers' keys in. Without it, a route is for admins only. */
    access?: "customer";
  }
}

/** Digests have one length, so comparing them tells nothing of the key's length either. */
function digest(key: string): Buffer {
  return hash("sha256", key, "buffer");
}

/** Gives the owner that a key stands for. Throws `ApiError`. */
export type Identify = (key: string) => string;

/** The one judge of keys, whether they come in a header or in a socket's first frame. */
export function identifyBy(adminKey: string): Identify {
  const adminDigest = digest(adminKey);

  return (key) => {
    if (!timingSafeEqual(digest(key), adminDigest)) {
      throw new ApiError("unauthorized", "the key is not valid");
    }
    return "admin";
  };
}

/** A request without the header passes, with an empty `owner`, only if `mayDefer` says so. */
export function requireKey(
  app: FastifyInstance,
  identify: Identify,
  mayDefer?: (request: FastifyRequest) => boolean,
): void {
  app.decorateRequest("owner", "");
  app.decorateRequest("caller");

  app.addHook("onRequest", (request, _reply, done) => {
    const { authorization } = request.headers;
    const key = /^Bearer +(\S+)$/i.exec(authorization ?? "")?.[1];

    if (key !== undefined) {
      request.owner = identify(key);
      request.caller = { keyId: request.owner, customerId: null };
    } else if (authorization !== undefined || !mayDefer?.(request)) {
      throw new ApiError("unauthorized", "send the header Authorization: Bearer KEY");
    }
    done();
  });
}
