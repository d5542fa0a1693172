/** Running and checking scripts, and reading and cancelling runs. */

import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { runJson, runPageJson } from "../runs/run-json.js";
import type { Runs } from "../runs/runs.js";
import { optionalBody } from "./json-body.js";
import { replies } from "./openapi.js";
import { pageSchema } from "./page-schemas.js";
import {
  diagnosticsSchema,
  idParams,
  inputSchema,
  limitsSchema,
  runQuerySchema,
  runSchema,
  scriptSchema,
} from "./run-schemas.js";
import { answerWithRun, getRun, startSchema } from "./run-start.js";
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
        ...startSchema,
        body: evaluationSchema,
      },
    },
    (request, reply) =>
      answerWithRun(runs, request, reply, (run) =>
        runs.evaluate({ ...run, language: request.body.language }),
      ),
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
        response: replies("One page.", pageSchema(runSchema), []),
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
        description: "An unfinished run has its output so far.",
        params: idParams,
        response: replies("The run.", runSchema, [404]),
      },
    },
    (request, reply) => {
      reply.type("application/json").send(runJson(getRun(runs, request.params.id)));
    },
  );

  app.post(
    "/runs/:id/cancel",
    {
      ...optionalBody,
      schema: {
        tags,
        operationId: "cancelRun",
        summary: "Stop a queued or running run",
        description: "A run that has already ended stays as it is.",
        params: idParams,
        body: z.strictObject({}),
        response: replies("The run, ended and on disk.", runSchema, [404, 415]),
      },
    },
    async (request, reply) => {
      const live = runs.live(request.params.id);
      live?.cancel();
      const run = (await live?.finished) ?? getRun(runs, request.params.id);

      reply.type("application/json");
      return runJson(run);
    },
  );
}
