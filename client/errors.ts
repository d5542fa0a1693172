import type { Refusal } from "./types.js";

/** The server refused a request. A script that fails is no refusal, but a run with an `error`. */
export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: string;
  readonly details: NonNullable<Refusal["details"]>;

  constructor(
    refusal: Refusal,
    /** Null for a refused websocket frame. */
    readonly status: number | null = null,
    readonly retryAfterSeconds: number | null = null,
  ) {
    super(refusal.message);
    this.code = refusal.code;
    this.details = refusal.details ?? [];
  }
}

/** No answer came, so the request may or may not have had its effect. */
export class ConnectionError extends Error {
  override readonly name = "ConnectionError";
}
