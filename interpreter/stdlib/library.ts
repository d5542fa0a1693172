/** Gathers all that is built in. */

import { type Builtin, defineMethod, type Library } from "../runtime/builtin.js";
import type { Requirer } from "../runtime/modules.js";
import { aString } from "../runtime/parameters.js";
import type { Realm } from "../runtime/realm.js";
import type { Value } from "../runtime/values.js";

const require = defineMethod({
  name: "require",
  summary: "Runs a module, once, and gives its value.",
  parameters: [aString("name")],
  run: (realm: Realm, requirer: Requirer, name: string): Value =>
    realm.modules.require(requirer, name),
});

export const library: Library = {
  builtins: new Map<string, Builtin>([[require.name, require]]),
  modules: new Map(),
  types: new Map(),
};
