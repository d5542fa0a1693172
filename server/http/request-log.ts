/** One log line per request. */

import { type FastifyReply, type FastifyRequest, LogController } from "fastify";

export class RequestLog extends LogController {
  constructor() {
    super({ disableRequestLogging: true });
  }

  /** Names the route's pattern and never the URL, into which a client may have pasted a key. */
  override requestCompleted(
    error: Error | null | undefined,
    request: FastifyRequest,
    reply: FastifyReply,
  ): void {
    const route = request.routeOptions.url ?? null;
    const line = {
      method: request.method,
      route,
      status: reply.statusCode,
      ms: Math.round(reply.elapsedTime * 10) / 10,
      err: error ?? undefined,
    };

    // Probes would drown everything else.
    request.log[route === "/health" ? "debug" : "info"](line, "request");
  }
}
