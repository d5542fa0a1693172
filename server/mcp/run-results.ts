/** A run as a tool's result, short enough for a model's context. */

import type { CallToolResult } from "@modelcontextprotocol/server";
import { z } from "zod";
import { parseJson } from "../../client/json.js";
import type { ErrorReport } from "../../interpreter/runtime/outcome.js";
import { shorten } from "../../interpreter/syntax/shorten.js";
import { RUN_STATUSES } from "../store/runs.js";
import type { RunOutcome } from "./backend.js";
import { decodedSlicesOf, slicesOf, windowOf } from "./text-window.js";

/** All in characters. */
const OUTPUT_HEAD = 6000;
const OUTPUT_TAIL = 2000;
const LONGEST_VALUE = 8000;
const VALUE_PREVIEW = 2000;
const LONGEST_MESSAGE = 2000;
export const PAGE_LENGTH = 20_000;

const MOST_FRAMES = 10;

export const RUN_PARTS = ["output", "value", "error"] as const;

type RunPart = (typeof RUN_PARTS)[number];

export const runResultSchema = z.object({
  runId: z.string(),
  status: z.enum(RUN_STATUSES),
  value: z.unknown().describe("The script's result."),
  output: z.string().describe("What it printed."),
  error: z.looseObject({ kind: z.string(), message: z.string() }).nullable(),
  usage: z.looseObject({ timeMs: z.number(), steps: z.number() }),
  notes: z.array(z.string()).optional().describe("What was shortened or changed, and why."),
});

export function textResult(text: string, isError = false): CallToolResult {
  return { content: [{ type: "text", text }], isError };
}

/** Clients that do not show structured content to the model show the same as text. */
export function structuredResult(content: Record<string, unknown>): CallToolResult {
  return { ...textResult(JSON.stringify(content)), structuredContent: content };
}

function howToRead(runId: string, part: RunPart, offset: number): string {
  return `call read_run with ${JSON.stringify({ runId, part, offset })}`;
}

export async function runResult(run: RunOutcome): Promise<CallToolResult> {
  const notes: string[] = [];
  const valueJson = await shortValueJson(run, notes);
  const output = await shortOutput(run, notes);
  const error = shortError(run, notes);

  const head = { runId: run.id, status: run.status };
  const rest = { output, error, usage: JSON.parse(run.usageJson) };
  const tailJson = JSON.stringify({ ...rest, notes: notes.length > 0 ? notes : undefined });
  const text = `${JSON.stringify(head).slice(0, -1)},"value":${valueJson},${tailJson.slice(1)}`;

  const value = portableValue(valueJson, notes);
  const structuredContent = { ...head, value, ...rest, ...(notes.length > 0 && { notes }) };
  return { ...textResult(text, run.status !== "ok"), structuredContent };
}

/** A client would round a long whole number as it reads the reply, so its digits go as a string. */
function portableValue(valueJson: string, notes: string[]): unknown {
  let hasLongNumbers = false;
  const portable = JSON.stringify(parseJson(valueJson), (_name, member: unknown) => {
    hasLongNumbers ||= typeof member === "bigint";
    return typeof member === "bigint" ? String(member) : member;
  });

  if (hasLongNumbers) {
    notes.push("Whole numbers in value that a float cannot hold are given as strings of digits.");
  }
  return JSON.parse(portable);
}

async function shortValueJson(run: RunOutcome, notes: string[]): Promise<string> {
  const problem: { path: string; reason: string } | null = JSON.parse(run.valueErrorJson);
  if (problem !== null) {
    const display = shorten(JSON.parse(run.displayJson) ?? "", VALUE_PREVIEW);
    const place = problem.path === "" ? "" : ` at ${shorten(problem.path, VALUE_PREVIEW)}`;
    notes.push(
      `value is null, as JSON cannot hold it${place}: ${problem.reason}. It is ${display}`,
    );
  }

  const { text, length } = await windowOf(slicesOf(run.valueJson), 0, LONGEST_VALUE);
  if (length <= LONGEST_VALUE) {
    return text;
  }

  notes.push(
    `value is left out, as its JSON has ${length} characters. Return less, or ` +
      `${howToRead(run.id, "value", 0)}. It begins: ${shorten(text, VALUE_PREVIEW)}`,
  );
  return "null";
}

async function shortOutput(run: RunOutcome, notes: string[]): Promise<string> {
  const most = OUTPUT_HEAD + OUTPUT_TAIL;
  const { text, length, tail } = await windowOf(decodedSlicesOf(run.outputJson), 0, most);
  if (length <= most) {
    return text;
  }

  const head = (await windowOf([text], 0, OUTPUT_HEAD)).text;
  const end = tail.slice(-OUTPUT_TAIL).replace(/^[\udc00-\udfff]/, "");
  notes.push(
    `output is shortened from ${length} characters. For the rest, ${howToRead(run.id, "output", head.length)}.`,
  );
  return `${head}\n[… ${length - head.length - end.length} characters left out …]\n${end}`;
}

function shortError(run: RunOutcome, notes: string[]): ErrorReport | null {
  const error: ErrorReport | null = JSON.parse(run.errorJson);
  if (error === null) {
    return null;
  }

  if (error.message.length > LONGEST_MESSAGE || error.stack.length > MOST_FRAMES) {
    notes.push(`error is shortened. For all of it, ${howToRead(run.id, "error", 0)}.`);
  }
  return {
    ...error,
    message: shorten(error.message, LONGEST_MESSAGE),
    stack: error.stack.slice(0, MOST_FRAMES),
  };
}

/** One page of the output, or of the JSON of the value or the error. */
export async function runPage(
  run: RunOutcome,
  part: RunPart,
  offset: number,
): Promise<CallToolResult> {
  const slices =
    part === "output"
      ? decodedSlicesOf(run.outputJson)
      : slicesOf(part === "value" ? run.valueJson : run.errorJson);

  const { text, length } = await windowOf(slices, offset, PAGE_LENGTH);
  const end = offset + text.length;
  return structuredResult({ text, length, nextOffset: end < length ? end : null });
}
