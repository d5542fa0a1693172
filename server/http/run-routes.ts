/** Running and checking scripts, and reading past runs. */

import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { runJson, runPageJson } from "../runs/run-json.js";
import type { Runs } from "../runs/runs.js";
import { ApiError, shorten } from "./errors.js";
import { memberText } from "./json-text.js";
import { replies } from "./openapi.js";
import {
  diagnosticsSchema,
  inputSchema,
  limitsSchema,
  runPageSchema,
  runQuerySchema,
  runSchema,
  scriptSchema,
} from "./run-schemas.js";
import type { ZodRequests } from "./validation.js";

const tags = ["runs"];

export function addRunRoutes(scope: FastifyInstance, runs: Runs): void {
  const app = scope.withTypeProvider<ZodRequests>();

  const evaluationSchema = scriptSchema
    .extend({ input: inputSchema, limits: limitsSchema(runs.policy) })
    .meta({ examples: [{ source: "input.prices.sum()", input: { prices: [20, 22] } }] });

  app.post(
    "/evaluate",
    {
      schema: {
        tags,
        operationId: "evaluate",
        summary: "Run a script",
        description: "Answers 200 whenever the script was tried, also when it failed.",
        body: evaluationSchema,
        response: replies("The run, already on disk.", runSchema, [413, 415, 429]),
      },
    },
    async (request, reply) => {
      const { source, language, input, limits } = request.body;
      const inputText = input === undefined ? undefined : memberText(request.bodyText, "input");

      const run = await runs.evaluate({
        source,
        language,
        limits,
        inputJson: inputText ?? "null",
        owner: request.owner,
      });

      reply.type("application/json");
      return runJson(run);
    },
  );

  app.post(
    "/check",
    {
      schema: {
        tags,
        operationId: "check",
        summary: "Find a script's syntax errors",
        description: "Nothing is run or stored.",
        body: scriptSchema,
        response: replies("Empty for a sound script.", diagnosticsSchema, [413, 415, 429]),
      },
    },
    async (request) => ({ diagnostics: await runs.check(request.body, request.owner) }),
  );

  app.get(
    "/runs",
    {
      schema: {
        tags,
        operationId: "listRuns",
        summary: "List runs, newest first",
        description: "A page of large runs ends early. Only a null `nextCursor` marks the end.",
        querystring: runQuerySchema,
        response: replies("One page.", runPageSchema, []),
      },
    },
    (request, reply) => {
      reply.type("application/json").send(runPageJson(runs.list(request.query)));
    },
  );

  app.get(
    "/runs/:id",
    {
      schema: {
        tags,
        operationId: "getRun",
        summary: "Read a run",
        description: "Gives the same text that the run was first answered with.",
        params: z.object({ id: z.string() }),
        response: replies("The run.", runSchema, [404]),
      },
    },
    (request, reply) => {
      const run = runs.find(request.params.id);
      if (run === undefined) {
        throw new ApiError("not_found", `there is no run ${shorten(request.params.id)}`);
      }
      reply.type("application/json").send(runJson(run));
    },
  );
}
