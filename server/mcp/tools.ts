/** The tools: their arguments, what a model is told of them, and what they do. */

import type { CallToolResult, ToolAnnotations } from "@modelcontextprotocol/server";
import { z } from "zod";
import type { Limits } from "../../interpreter/runtime/host.js";
import { shorten } from "../../interpreter/syntax/shorten.js";
import { LANGUAGES } from "../../interpreter/syntax/source.js";
import { MAX_SOURCE_BYTES } from "../../sandbox/limits.js";
import type { Scope } from "../entities/key.js";
import { storedLimitsSchema } from "../entities/limits.js";
import { RECORD_CURSOR } from "../store/records.js";
import { type Backend, type Grantee, RawInput, type RunCall, ToolRefusal } from "./backend.js";
import { extensionsNote, LANGUAGES_NOTE, scriptsNote, signatureOf } from "./briefing.js";
import { help } from "./help.js";
import {
  RUN_PARTS,
  runPage,
  runResult,
  runResultSchema,
  structuredResult,
  textResult,
} from "./run-results.js";

/** A description is sent with every turn of a conversation, so the rest is left to `help`. */
const LONGEST_NOTE = 3000;
const SCRIPTS_IN_DESCRIPTION = 15;

const SCRIPTS_ON_PAGE = 50;

export interface ToolDefinition<Arguments = unknown> {
  /** A key with scopes needs one of these. Left out for a tool that every key may use. */
  readonly scopes?: readonly Scope[];
  readonly arguments: z.ZodType<Arguments>;
  readonly result?: z.ZodType;
  readonly annotations?: ToolAnnotations;
  describe(backend: Backend): string | Promise<string>;
  call(backend: Backend, given: Arguments, signal: AbortSignal): Promise<CallToolResult>;
}

function tool<Arguments>(definition: ToolDefinition<Arguments>): ToolDefinition {
  return definition;
}

const READS_ONLY = { readOnlyHint: true, openWorldHint: false };

const id = z.string().max(100);
const source = z
  .string()
  .refine(
    (text) => Buffer.byteLength(text) <= MAX_SOURCE_BYTES,
    `is over the limit of ${MAX_SOURCE_BYTES} bytes`,
  );
const language = z.enum(LANGUAGES);
const offset = z.int().min(0).default(0).describe("Where to go on, in characters.");
const customerId = id.optional().describe("The customer to act for.");
const writes = z.boolean().optional().describe("Lets scripts change customer records.");

const runArguments = {
  input: z.unknown().optional().describe("Any JSON. The script reads it as `input`."),
  limits: (storedLimitsSchema as z.ZodType<Partial<Limits>>).optional(),
  customerId,
};

function runCallOf(
  { input, limits, customerId, writes }: Grantee & { input?: unknown; limits?: Partial<Limits> },
  signal: AbortSignal,
): RunCall {
  const inputJson = input instanceof RawInput ? input.json : "null";
  return { inputJson, limits, customerId, writes, signal };
}

function withHelp(note: string): string {
  return note.length > LONGEST_NOTE ? `${shorten(note, LONGEST_NOTE)}\nhelp gives the rest.` : note;
}

const evaluate = tool({
  scopes: ["evaluate"],
  arguments: z.strictObject({
    source,
    language: language.optional(),
    sessionId: id.optional().describe("From create_session. The session decides the language."),
    ...runArguments,
    writes,
  }),
  result: runResultSchema,

  async describe(backend) {
    const { timeMs, memoryMb } = backend.policy.defaults;
    const paragraphs = [
      "Runs a script in a sandbox, and gives its value, printed output and error. Use it to calculate, transform data and call host modules. Nothing lasts to the next call unless you pass a sessionId.",
      LANGUAGES_NOTE,
      `A run gets ${timeMs} ms and ${memoryMb} MiB by default; help lists all limits.`,
      withHelp(await extensionsNote(backend)),
    ];
    return paragraphs.join("\n").trim();
  },

  async call(backend, given, signal) {
    const { source, language, sessionId } = given;
    const call = runCallOf(given, signal);
    if (sessionId === undefined) {
      return runResult(await backend.evaluate({ source, language: language ?? "mass" }, call));
    }

    const own = await backend.languageOfSession(sessionId);
    if (own !== (language ?? own)) {
      throw new ToolRefusal(`the session's language is ${own}, not ${language}`);
    }
    if (call.customerId !== undefined || call.writes) {
      throw new ToolRefusal("for a session, customerId and writes are given to create_session");
    }
    return runResult(await backend.evaluateInSession(sessionId, source, call));
  },
});

const createSession = tool({
  scopes: ["evaluate"],
  arguments: z.strictObject({ language: language.default("mass"), customerId, writes }),
  result: z.object({ sessionId: z.string(), language }),
  annotations: { destructiveHint: false, openWorldHint: false },
  describe: () =>
    "Makes a session, whose variables and functions last from one evaluate to the next. Pass its sessionId to evaluate. A run that fails leaves the session as it was.",

  async call(backend, { language, ...grantee }) {
    return structuredResult({
      sessionId: await backend.createSession(language, grantee),
      language,
    });
  },
});

const deleteSession = tool({
  scopes: ["evaluate"],
  arguments: z.strictObject({ sessionId: id }),
  annotations: { openWorldHint: false },
  describe: () => "Deletes a session that is no longer needed, with its state.",

  async call(backend, { sessionId }) {
    await backend.deleteSession(sessionId);
    return textResult("The session is deleted.");
  },
});

const runScript = tool({
  scopes: ["run"],
  arguments: z.strictObject({ name: z.string().max(200), ...runArguments }),
  result: runResultSchema,
  describe: async (backend) =>
    `Runs a stored script by its name.\n${withHelp(await scriptsNote(backend, SCRIPTS_IN_DESCRIPTION))}`,
  call: async (backend, given, signal) =>
    runResult(await backend.runScript(given.name, runCallOf(given, signal))),
});

const listScripts = tool({
  scopes: ["run", "read"],
  arguments: z.strictObject({
    q: z.string().max(500).optional().describe("Words to look for in names and descriptions."),
    customerId: id.optional().describe("Lists this customer's own scripts instead."),
    cursor: z
      .string()
      .regex(RECORD_CURSOR, "must be a nextCursor")
      .optional()
      .describe("The nextCursor of the page before."),
  }),
  annotations: READS_ONLY,
  describe: () =>
    "Lists the stored scripts, with their descriptions and the fields of `input` that their source names.",

  async call(backend, query) {
    const { items, nextCursor } = await backend.listScripts({ ...query, limit: SCRIPTS_ON_PAGE });
    return structuredResult({ scripts: items.map(signatureOf), nextCursor });
  },
});

const check = tool({
  scopes: ["evaluate", "write"],
  arguments: z.strictObject({ source, language: language.default("mass") }),
  annotations: READS_ONLY,
  describe: () => "Finds a script's syntax errors and likely mistakes, without running it.",
  call: async (backend, code) => structuredResult({ diagnostics: await backend.check(code) }),
});

const readRun = tool({
  scopes: ["run", "evaluate", "read"],
  arguments: z.strictObject({ runId: id, part: z.enum(RUN_PARTS).default("output"), offset }),
  annotations: READS_ONLY,
  describe: () =>
    "Reads a page of an earlier run's output, value or error, where its result was shortened.",
  call: async (backend, { runId, part, offset }) =>
    runPage(await backend.findRun(runId), part, offset),
});

const helpTool = tool({
  arguments: z.strictObject({
    topic: z
      .string()
      .max(100)
      .optional()
      .describe('A language, "guide", "library", or another that the overview lists.'),
    search: z
      .string()
      .max(200)
      .optional()
      .describe("Gives the manual's lines that have all these words."),
    offset,
  }),
  annotations: READS_ONLY,
  describe: () =>
    "Without arguments, an overview of the languages, limits, host modules and stored scripts that you can use. With a topic, a page of the manual.",
  call: async (backend, query) => textResult(await help(backend, query)),
});

export const TOOLS: ReadonlyMap<string, ToolDefinition> = new Map([
  ["evaluate", evaluate],
  ["create_session", createSession],
  ["delete_session", deleteSession],
  ["run_script", runScript],
  ["list_scripts", listScripts],
  ["check", check],
  ["read_run", readRun],
  ["help", helpTool],
]);
