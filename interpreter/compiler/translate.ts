/**
 * Compiles a syntax tree to JavaScript.
 *
 * The code is strict and has no free names but those of the runtime's `support`. It checks the type
 * of every operand, counts every loop turn and call, and holds a script's text only as encode.ts
 * writes it. Its functions keep no state: what one captures is in the record it is called through.
 */

import type { Language } from "../syntax/source.js";
import type { FunctionInfo, Site, Translation } from "../syntax/translation.js";
import type { Block } from "../syntax/tree.js";
import { encodeConstant } from "./encode.js";
import { compileFile } from "./functions.js";
import { Generator } from "./generator.js";
import { type CompiledFunction, Linkage } from "./linkage.js";
import { resolve } from "./resolver.js";
import type { Surroundings, Variable } from "./scope.js";
import type { Line } from "./writer.js";

export function translate(
  body: Block,
  surroundings: Surroundings,
  language: Language = "mass",
): Translation {
  const resolution = resolve(body, surroundings);
  const linkage = new Linkage(surroundings, language);
  const main = compileFile(
    new Generator(resolution, linkage, resolution.file, "<main>", "null"),
    body,
  );

  const { functions } = linkage;
  const fileVariables = [...resolution.file.byName.values()];
  const entries = functions.map((_: CompiledFunction, number: number): string => `,f${number}`);
  const prelude = [
    '"use strict";var realm=unit.realm,m=realm.meter,g=realm.global,codes=unit.codes;',
    ...linkage.declarations(),
    ...fileVariables.map(
      ({ id, name }: Variable): string => `var c${id}=unit.scope.cell(${encodeConstant(name)});`,
    ),
  ];

  const lines: Line[] = [
    { code: prelude.join(""), site: null },
    ...functions.flatMap((each: CompiledFunction): readonly Line[] => each.lines),
    ...main,
    { code: `return [main${entries.join("")}];`, site: null },
  ];

  return {
    code: lines.map(({ code }: Line): string => code).join("\n"),
    sites: lines.map(({ site }: Line): Site | null => site),
    functions: functions.map(({ info }: CompiledFunction): FunctionInfo => info),
    declared: [...resolution.declared],
    shared: fileVariables
      .filter(({ captured }: Variable): boolean => captured)
      .map(({ name }: Variable): string => name),
  };
}
