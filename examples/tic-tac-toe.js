// Two websocket clients play tic-tac-toe.ms in one session.
//
//   MASSBOX_URL=http://127.0.0.1:3000 MASSBOX_KEY=... node examples/tic-tac-toe.js

import { readFile } from "node:fs/promises";
import { Client } from "massbox/client";

const client = new Client({ url: process.env.MASSBOX_URL, key: process.env.MASSBOX_KEY });
const source = await readFile(new URL("tic-tac-toe.ms", import.meta.url), "utf8");

async function join(sessionId) {
  const repl = await client.sessions.repl(sessionId);
  const { value: mark } = await repl.evaluate("game.join()");

  return {
    leave: () => repl.close(),
    async move(square) {
      const input = { mark, square };
      const { value, error } = await repl.evaluate("game.move(input.mark, input.square)", {
        input,
      });
      console.log(`${mark} ${square}: ${error?.message ?? value.result ?? value.rows.join(" ")}`);
    },
  };
}

const session = await client.sessions.create();
await client.sessions.evaluate(session.id, { source });
const cross = await join(session.id);
const nought = await join(session.id);

await cross.move(5);
await cross.move(1);
await nought.move(5);
await nought.move(10);
await nought.move(2);
await cross.move(1);
await nought.move(3);
await cross.move(9);
await nought.move(4);

cross.leave();
nought.leave();
await client.sessions.delete(session.id);
