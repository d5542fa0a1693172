import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { KEY } from "../../shared-server.js";

export const SPIN = "while true\nend";

export const PRINT_THEN_SPIN = `print("early")\n${SPIN}`;

function dial(server, path, { key = KEY, ...options } = {}) {
  const headers = key === null ? {} : { authorization: `Bearer ${key}` };
  return new WebSocket(server.url.replace("http", "ws") + path, { headers, ...options });
}

/** A real socket that keeps what it receives. A null `key` leaves the header out. */
export async function connect(server, path, options = {}) {
  const socket = dial(server, path, options);
  const frames = [];
  let position = 0;

  const closed = new Promise((resolve) => socket.on("close", resolve));
  socket.on("message", (bytes) => frames.push(JSON.parse(bytes.toString())));
  socket.on("error", () => undefined);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");

  const client = {
    socket,
    frames,
    /** Resolves to the close code. */
    closed,
    send: (frame) => socket.send(typeof frame === "string" ? frame : JSON.stringify(frame)),

    /** Reads on to the next frame of this type. */
    async next(type) {
      for (;;) {
        if (position === frames.length) {
          await Promise.race([once(socket, "message"), closed]);
          expect(frames.length, `closed before a ${type} frame`).toBeGreaterThan(position);
        }
        const frame = frames[position++];
        if (frame.type === type) {
          return frame;
        }
      }
    },

    async evaluate(source, fields = {}) {
      client.send({ type: "evaluate", id: "one", source, ...fields });
      return (await client.next("result")).run;
    },

    types: () => frames.map((frame) => frame.type),
    output: () => frames.map((frame) => frame.text ?? "").join(""),
  };
  return client;
}

/** The HTTP answer to an upgrade that is expected to fail. */
export async function refusedUpgrade(server, path, options = {}) {
  const [, response] = await once(dial(server, path, options), "unexpected-response");
  return { status: response.statusCode, ...JSON.parse(await text(response)).error };
}

export async function newSession(server) {
  const { id } = (await server.post("/v1/sessions").send({})).body;
  return { id, path: `/v1/sessions/${id}`, repl: `/v1/sessions/${id}/repl` };
}

export async function openRepl(server, options = {}) {
  const session = await newSession(server);
  return { session, client: await connect(server, session.repl, options) };
}
