/** The `help` tool: an overview, and the pages of the manual that are about writing scripts. */

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { shorten } from "../../interpreter/syntax/shorten.js";
import { PACKAGE_ROOT } from "../../sandbox/installation.js";
import { type Backend, ToolRefusal } from "./backend.js";
import { extensionsNote, LANGUAGES_NOTE, limitsNote, scriptsNote } from "./briefing.js";
import { PAGE_LENGTH } from "./run-results.js";
import { windowOf } from "./text-window.js";

const FOLDER = join(PACKAGE_ROOT, "docs", "scripting");

/** These are about programs that a model does not use. */
const LEFT_OUT = ["cli", "console", "git"];

/** The languages whose page has another name. */
const PAGE_OF_LANGUAGE = new Map([
  ["mass", "guide"],
  ["typescript", "javascript"],
]);

const SCRIPTS_IN_OVERVIEW = 50;

export interface HelpQuery {
  readonly topic?: string;
  readonly search?: string;
  readonly offset: number;
}

let manual: Map<string, string> | undefined;

async function readManual(): Promise<Map<string, string>> {
  const pages = new Map<string, string>();

  for (const file of (await readdir(FOLDER)).sort()) {
    const topic = /^(.*)\.md$/.exec(file)?.[1];
    if (topic !== undefined && !LEFT_OUT.includes(topic)) {
      pages.set(topic, await readFile(join(FOLDER, file), "utf8"));
    }
  }
  return pages;
}

export async function help(backend: Backend, query: HelpQuery): Promise<string> {
  const { offset } = query;
  const { text, length } = await windowOf([await wholeAnswer(backend, query)], offset, PAGE_LENGTH);

  const end = offset + text.length;
  const next = JSON.stringify({ ...query, offset: end });
  return end < length ? `${text}\n[For the rest, call help with ${next}.]` : text;
}

async function wholeAnswer(backend: Backend, { topic, search }: HelpQuery): Promise<string> {
  manual ??= await readManual();
  const topics = [...manual.keys()].join(", ");
  const name = topic?.toLowerCase() ?? "";
  const chosen = [...manual].filter(
    ([each]) => !name || each === (PAGE_OF_LANGUAGE.get(name) ?? name),
  );

  if (chosen.length === 0) {
    throw new ToolRefusal(`there is no topic ${shorten(name, 80)}; there are ${topics}`);
  }
  if (search) {
    return matchingLines(chosen, search);
  }
  return name ? chosen.map(([, page]) => page).join() : overview(backend, topics);
}

function matchingLines(pages: readonly [string, string][], search: string): string {
  const words = search.toLowerCase().split(/\s+/);
  const lines = pages.flatMap(([topic, page]) =>
    page
      .split("\n")
      .filter((line) => words.every((word) => line.toLowerCase().includes(word)))
      .map((line) => `${topic}: ${line}`),
  );
  return lines.join("\n") || "No line of the manual has all of these words.";
}

async function overview(backend: Backend, topics: string): Promise<string> {
  const mayEvaluate = backend.hasScope("evaluate");
  const seesScripts = backend.hasScope("run") || backend.hasScope("read");

  const sections = [
    mayEvaluate ? LANGUAGES_NOTE : "",
    `The manual's topics, for the argument \`topic\`: ${topics}.`,
    limitsNote(backend),
    mayEvaluate ? await extensionsNote(backend) : "",
    seesScripts ? await scriptsNote(backend, SCRIPTS_IN_OVERVIEW) : "",
  ];
  return sections.filter(Boolean).join("\n\n");
}
