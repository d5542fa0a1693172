import { writeFileSync } from "node:fs";
import { libraryReference } from "./library-reference.js";

writeFileSync("docs/library.md", libraryReference());
