/** The frames that the server sends. An undefined `id` is left out. */

import { runJson } from "../../runs/run-json.js";
import type { StoredRun } from "../../store/run-repository.js";
import type { ApiError } from "../errors.js";
import type { FrameId } from "./client-frames.js";
import type { OutgoingFrame } from "./outbox.js";

export function plainFrame(type: string, fields: object = {}): OutgoingFrame {
  const text = JSON.stringify({ type, ...fields });
  return { size: text.length, render: () => text };
}

export function outputFrame(runId: string, text: string, id?: FrameId): OutgoingFrame {
  return { size: text.length, render: () => JSON.stringify({ type: "output", id, runId, text }) };
}

export function resultFrame(run: StoredRun, id?: FrameId): OutgoingFrame {
  const head = JSON.stringify({ type: "result", id }).slice(0, -1);
  const json = runJson(run);
  return { size: json.length, render: () => `${head},"run":${json}}` };
}

export function errorFrame(refusal: ApiError, id?: FrameId, runId?: string): OutgoingFrame {
  const { code, message, details } = refusal;
  return plainFrame("error", { id, runId, error: { code, message, details } });
}
