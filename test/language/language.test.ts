import { test } from "vitest";
import { holdToComments, scripts } from "./scripts.js";

test.for(scripts.map((script) => [script.path, script]))("%s", ([, script]) => {
  holdToComments(script);
});
