/** Knows which requests are under way, so that shutdown can refuse new ones and wait for those. */

import type { FastifyInstance } from "fastify";
import { ApiError } from "./errors.js";

export class Traffic {
  private isAdmitting = true;
  private underWay = 0;
  private onDrained: (() => void) | undefined;

  watch(app: FastifyInstance): void {
    const leave = (): void => {
      if (--this.underWay === 0) {
        this.onDrained?.();
      }
    };

    app.addHook("onRequest", (_request, reply, done) => {
      if (!this.isAdmitting) {
        reply.header("connection", "close");
        done(new ApiError("unavailable", "the server is shutting down"));
        return;
      }

      this.underWay++;
      reply.raw.on("close", leave);
      done();
    });
  }

  stopAdmitting(): void {
    this.isAdmitting = false;
  }

  /** Resolves when every admitted request has had its reply, or after `timeoutMs`. */
  async drained(timeoutMs: number): Promise<void> {
    if (this.underWay === 0) {
      return;
    }

    await new Promise<void>((resolve) => {
      this.onDrained = resolve;
      setTimeout(resolve, timeoutMs).unref();
    });
  }
}
