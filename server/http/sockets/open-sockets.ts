/** All sockets of the server: how many there may be, and closing them together. */

import type { FastifyRequest } from "fastify";
import type { WebSocket } from "ws";
import { ApiError } from "../errors.js";
import { Connection, type Converse, type Gate, type SocketPolicy } from "./connection.js";

export class OpenSockets {
  // Counted apart, so that clients without a key cannot crowd out those that send the header.
  private readonly strangers = new Set<Connection>();
  private readonly admitted = new Set<Connection>();

  constructor(readonly policy: SocketPolicy) {}

  /** Throws `ApiError` if there is no room for one more socket of this kind. */
  requireRoom(kind: "strangers" | "admitted"): void {
    const { maxSockets } = this.policy;
    if (this[kind].size >= maxSockets) {
      throw new ApiError("too_many_sockets", `the limit of ${maxSockets} open sockets is reached`);
    }
  }

  accept(socket: WebSocket, request: FastifyRequest, gate: Gate): void {
    const admit = (owner: string): Converse => {
      const converse = gate.admit(owner);
      this.requireRoom("admitted");
      this.strangers.delete(connection);
      this.admitted.add(connection);
      return converse;
    };
    const connection = new Connection(socket, request, this.policy, { ...gate, admit });

    this.strangers.add(connection);
    socket.on("close", () => {
      this.strangers.delete(connection);
      this.admitted.delete(connection);
    });
    connection.open();
  }

  /** Each socket first sends what it has waiting. */
  closeAll(): void {
    for (const connection of [...this.strangers, ...this.admitted]) {
      connection.close("shutdown");
    }
  }
}
