/** The runner process. Its main thread only watches; scripts run in the worker. */

import { superviseWorker } from "./watchdog.js";

superviseWorker(new URL("./worker.js", import.meta.url));
