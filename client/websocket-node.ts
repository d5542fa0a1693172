/** `#websocket` in Node, which has no WebSocket of its own in version 20. */

import { WebSocket } from "ws";

export function openWebSocket(url: URL): WebSocket {
  // The server's ceilings bound a result, and may be above the library's own limit.
  return new WebSocket(url, { maxPayload: 0 });
}
