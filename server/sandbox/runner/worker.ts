/** The runner's worker thread: the only place where the server's scripts meet the interpreter. */

import { InterpreterEngine } from "./engine.js";
import { serveOrders } from "./serve.js";

serveOrders(new InterpreterEngine());
