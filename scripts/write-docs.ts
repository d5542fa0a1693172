import { readFileSync, writeFileSync } from "node:fs";
import { libraryReference } from "./library-reference.js";
import { withLispReference } from "./lisp-reference.js";

writeFileSync("docs/library.md", libraryReference());
writeFileSync("docs/lisp.md", withLispReference(readFileSync("docs/lisp.md", "utf8")));
