/** What a model is told of the languages, the limits, the extensions and the stored scripts. */

import { shorten } from "../../interpreter/syntax/shorten.js";
import { LANGUAGES } from "../../interpreter/syntax/source.js";
import { LIMIT_DEFINITIONS, LIMIT_NAMES } from "../../sandbox/limits.js";
import type { Backend, ListedScript } from "./backend.js";

const LONGEST_DESCRIPTION = 500;
const MOST_FIELDS = 30;

/** The start of a script is enough to find its fields, and keeps a list of large ones quick. */
const SEARCHED_CHARACTERS = 64 * 1024;
const INPUT_FIELD = /\binput\??\.([A-Za-z_]\w{0,63})\b(?!\()|\binput\["([^"\\\n]{1,64})"\]/g;

export const LANGUAGES_NOTE = `Languages: ${LANGUAGES.join(", ")}. The default is mass, so set \`language\` for any other.
A script reads its JSON input from the variable \`input\`, and its value is that of its last expression. It has no files, network or packages.
Mass is like Ruby: \`define f(x) … end\`, \`if a then b else c end\`, \`for x in list … end\`, \`{ key = 1 }\`, \`list.map(x => x * 2).sum()\`, \`println("n = #{n}")\`, \`math = require("math")\`. Before writing more than a line of it, call help with the topic "guide".`;

export interface ScriptSignature {
  readonly name: string;
  readonly language: string;
  readonly description: string | null;
  /** The fields of `input` that the source names. Scripts declare none, so some may be missing. */
  readonly inputFields: readonly string[];
}

export function signatureOf({
  name,
  language,
  description,
  source,
}: ListedScript): ScriptSignature {
  const mentions = source.slice(0, SEARCHED_CHARACTERS).matchAll(INPUT_FIELD);
  const fields = new Set(Array.from(mentions, ([, dotted, quoted]) => dotted ?? quoted ?? ""));

  return {
    name,
    language,
    description: description && shorten(description, LONGEST_DESCRIPTION),
    inputFields: [...fields].slice(0, MOST_FIELDS),
  };
}

export function limitsNote({ policy }: Backend): string {
  const amount = (value: number | null): string => String(value ?? "no limit");
  const lines = LIMIT_NAMES.map(
    (name) =>
      `- ${name}: ${amount(policy.defaults[name])} / ${amount(policy.ceilings[name])} (${LIMIT_DEFINITIONS[name].description})`,
  );
  return `Limits, as default / ceiling. A run that passes one ends with the status "limit".\n${lines.join("\n")}`;
}

export async function extensionsNote(backend: Backend): Promise<string> {
  const modules = Object.entries(await backend.signatures()).map(
    ([name, lines]) =>
      `require(${JSON.stringify(name)}):\n${lines.map((line) => `  ${line}`).join("\n")}`,
  );
  return modules.length === 0
    ? ""
    : `Host modules that a script can require:\n${modules.join("\n")}`;
}

export async function scriptsNote(backend: Backend, limit: number): Promise<string> {
  const { items, nextCursor } = await backend.listScripts({ limit });
  const lines = items.map(signatureOf).map(({ name, description, inputFields }) => {
    const input = inputFields.length > 0 ? `{${inputFields.join(", ")}}` : "";
    return `- ${name}(${input})${description ? `: ${description.replace(/\s+/g, " ")}` : ""}`;
  });

  if (nextCursor !== null) {
    lines.push("There are more, which list_scripts gives.");
  }
  return lines.length === 0
    ? "There are no stored scripts."
    : `Stored scripts, with the fields of their input:\n${lines.join("\n")}`;
}
