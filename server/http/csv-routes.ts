/** Customers to and from a spreadsheet. */

import { MIMEType } from "node:util";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { exportCustomers } from "../csv/export.js";
import { MAX_HEADING_LENGTH } from "../csv/headings.js";
import { type Importer, ImportStopped } from "../csv/importer.js";
import { MAP_ENTRY, MAP_TARGETS, parseMapping } from "../csv/mapping.js";
import { fileOutlineSchema, importResultSchema } from "../csv/outline.js";
import { BadCsv } from "../csv/problems.js";
import type { Store } from "../store/store.js";
import { forAdminsWith } from "./access.js";
import { ApiError, refusalSchema } from "./errors.js";
import { jsonReply, refusals, replies } from "./openapi.js";
import { readBody } from "./read-body.js";

const MAX_IMPORT_BYTES = 64 * 1024 * 1024;

const mapEntry = z
  .string()
  .max(2 * MAX_HEADING_LENGTH)
  .regex(
    MAP_ENTRY,
    `must be HEADING:FIELD, where FIELD is ${MAP_TARGETS.join(", ")} or attributes.NAME`,
  );

const querystring = z.strictObject({
  dryRun: z
    .enum(["true", "false"])
    .default("false")
    .describe("With `true`, nothing is stored, and the answer is what the import would give."),
  match: z
    .string()
    .min(1)
    .max(MAX_HEADING_LENGTH)
    .optional()
    .describe("`email`, `name` or an attribute. A row updates the customer that has its value."),
  map: z
    .preprocess((value) => (typeof value === "string" ? [value] : value), z.array(mapEntry))
    .optional()
    .describe("`HEADING:FIELD` says what a column is: a field, `attributes.NAME` or `ignore`."),
  charset: z
    .string()
    .optional()
    .describe("The file's encoding. It may also be given in the content type."),
});

const fileRefusalSchema = z.strictObject({
  error: refusalSchema.shape.error.extend({
    file: fileOutlineSchema.optional().describe("How it was read, if its columns were found."),
  }),
});

const importSchema = {
  tags: ["customers"],
  operationId: "importCustomers",
  summary: "Create and update customers from a CSV file or an .xlsx workbook",
  description:
    "All or nothing, up to 64 MiB. A row updates the customer that its `id` or `match` finds.",
  consumes: ["text/csv", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"],
  querystring,
  body: z.unknown().meta({ type: "string", format: "binary" }),
  response: {
    ...replies("Every row is stored, unless it is a dry run.", importResultSchema, [403, 413]),
    415: jsonReply("The body is JSON, a form upload or compressed.", refusalSchema),
    422: jsonReply("The file has faults, and nothing is stored.", fileRefusalSchema),
  },
};

const exportSchema = {
  tags: ["customers"],
  operationId: "exportCustomers",
  summary: "Download all customers as a CSV file",
  response: {
    200: {
      description: "A file that imports back to the same records.",
      headers: { "Content-Disposition": { type: "string", description: "Names the file." } },
      content: { "text/csv": { schema: z.string() } },
    },
    ...refusals([403]),
  },
};

class FileRefusal extends ApiError {
  constructor(private readonly fault: BadCsv) {
    super("invalid_csv", fault.message, fault.problems.length > 0 ? fault.problems : undefined);
  }

  override get body(): string {
    const { code, message, details, fault } = this;
    return JSON.stringify({ error: { code, message, details, file: fault.file } });
  }
}

/** Needs a scope of its own, as it replaces the body parsers. */
export function addCsvRoutes(app: FastifyInstance, store: Store, importer: Importer): void {
  // Browsers call a CSV file anything from text/plain to application/vnd.ms-excel, and curl a form.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", readBody);

  app.post<{ Body: Buffer | undefined; Querystring: z.output<typeof querystring> }>(
    "/customers/import",
    {
      ...forAdminsWith("write"),
      schema: importSchema,
      bodyLimit: MAX_IMPORT_BYTES,
      preParsing: refuseWrappedFile,
    },
    (request, reply) => {
      const { dryRun, match, map = [], charset = charsetOf(request) } = request.query;
      const bytes = request.body ?? Buffer.alloc(0);
      const file = { bytes, charset, match, mappings: map.map(parseMapping) };
      const clientGone = new AbortController();
      reply.raw.once("close", () => clientGone.abort());

      return importer.import(file, dryRun === "true", clientGone.signal).catch((error: Error) => {
        throw refusalOf(error);
      });
    },
  );

  app.get(
    "/customers/export",
    { ...forAdminsWith("read"), schema: exportSchema },
    (_request, reply) =>
      reply
        .type("text/csv; charset=utf-8")
        .header("content-disposition", 'attachment; filename="customers.csv"')
        .send(exportCustomers(store.customers)),
  );
}

async function refuseWrappedFile({ headers }: FastifyRequest): Promise<void> {
  if (/^(multipart\/|application\/json)/i.test(headers["content-type"] ?? "")) {
    throw new ApiError(
      "unsupported_media_type",
      "send the file itself as the body, with Content-Type: text/csv (curl --data-binary @FILE)",
    );
  }
  if ((headers["content-encoding"] ?? "identity") !== "identity") {
    throw new ApiError("unsupported_media_type", "send the body without a Content-Encoding");
  }
}

function charsetOf({ headers }: FastifyRequest): string | undefined {
  try {
    return new MIMEType(headers["content-type"] ?? "").params.get("charset") ?? undefined;
  } catch {
    // There is no type to read a charset from.
    return undefined;
  }
}

function refusalOf(error: Error): Error {
  if (error instanceof ImportStopped) {
    return new ApiError("unavailable", "the server is shutting down, and nothing was imported");
  }

  return error instanceof BadCsv ? new FileRefusal(error) : error;
}
