/** The runner's worker thread: the only place where the server's scripts meet the interpreter. */

import { check } from "../../../interpreter/check.js";
import { Interpreter } from "../../../interpreter/interpreter.js";
import { serveOrders } from "./serve.js";

serveOrders({
  evaluate: (order, host) => new Interpreter().evaluate(order, host),
  check: (order) => check(order.source, order.language),
});
