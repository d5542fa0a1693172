/** `/mcp`: who is let in, and how a message is read. The rest is loaded with the first request. */

import type { Readable } from "node:stream";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { SCOPES } from "../../entities/key.js";
import type { ServiceParts } from "../../mcp/service-backend.js";
import { forCustomersWith } from "../access.js";
import { ApiError } from "../errors.js";
import { asUtf8, optionalBody } from "../json-body.js";
import { jsonReply, refusals } from "../openapi.js";
import { readBody } from "../read-body.js";
import type { McpEndpoint } from "./endpoint.js";
import { readMessage } from "./messages.js";

const LOOPBACK_ORIGIN = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

const messageSchema = z.looseObject({}).describe("One JSON-RPC message.");

const schema = {
  tags: ["service"],
  operationId: "mcp",
  summary: "Speak the Model Context Protocol, over streamable HTTP",
  description: "The tools are in docs/building/mcp.md.",
  body: messageSchema,
  response: {
    200: jsonReply("The answer.", messageSchema),
    202: z.undefined().describe("The message needs no answer."),
    ...refusals([413, 415]),
  },
};

/** Call after `requireKey` and `limitBuffers`. Each tool checks the key's scopes itself. */
export function addMcpRoute(
  app: FastifyInstance,
  parts: ServiceParts,
  origins: readonly string[],
): void {
  const options = forCustomersWith(...SCOPES);
  let endpoint: Promise<McpEndpoint> | undefined;

  // The protocol requires this, against pages that have a name of theirs resolve to this server.
  app.addHook("onRequest", async ({ headers: { origin } }): Promise<void> => {
    if (
      origin &&
      !LOOPBACK_ORIGIN.test(origin) &&
      !origins.some((each) => each === "*" || each === origin)
    ) {
      throw new ApiError("forbidden", "this origin is not in MASSBOX_CORS_ORIGINS");
    }
  });

  app.addContentTypeParser(
    "application/json",
    async (request: FastifyRequest, body: Readable): Promise<unknown> =>
      readMessage(asUtf8(await readBody(request, body))),
  );

  app.post("/mcp", { ...options, schema }, async (request, reply) => {
    endpoint ??= import("./endpoint.js").then(({ McpEndpoint }) => new McpEndpoint(parts));
    const loaded = await endpoint;

    // From here on, the run counts the bytes.
    request.bodyShare?.release();
    return loaded.answer(request, reply);
  });

  // This is how a client learns that there is no stream to listen to, and no session to end.
  app.route({
    ...options,
    ...optionalBody,
    method: ["GET", "DELETE"],
    url: "/mcp",
    schema: { hide: true },
    handler: (_request, reply) => {
      reply.header("allow", "POST");
      throw new ApiError("method_not_allowed", "/mcp takes only POST");
    },
  });
}
