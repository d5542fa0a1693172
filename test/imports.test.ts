import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "./server/folders.js";

/** Lints these files, as a project of their own, under the real configuration. */
function lint(files) {
  const folder = temporaryFolder();
  const { $schema, vcs, ...configuration } = JSON.parse(readFileSync("biome.json", "utf8"));

  for (const [path, text] of Object.entries({
    ...files,
    "biome.json": JSON.stringify(configuration),
  })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }

  const biome = resolve("node_modules/@biomejs/biome/bin/biome");
  const result = spawnSync(process.execPath, [biome, "lint", "--colors=off"], { cwd: folder });
  return { status: result.status, report: `${result.stdout}${result.stderr}` };
}

const importing = (target) => `export { thing } from "${target}";\n`;

test.each([
  ["client", "../server/http/errors.js"],
  ["client", "../interpreter/mass/parser.js"],
  ["interpreter", "../server/sandbox/pool.js"],
  ["interpreter/runtime", "../../server/settings.js"],
  ["interpreter/runtime", "../compiler/resolver.js"],
  ["interpreter/syntax", "../mass/parser.js"],
  ["interpreter/mass", "../runtime/values.js"],
  ["interpreter/compiler", "../mass/parser.js"],
  ["interpreter/stdlib", "node:fs"],
  ["server/console", "../settings.js"],
  ["server/console/app", "../../http/errors.js"],
  ["server/console/app", "../../../interpreter/parse.js"],
  ["server/sandbox", "../store/store.js"],
  ["server/store", "../runs/runs.js"],
  ["server/runs", "../http/errors.js"],
  ["server/http", "../cli/serve.js"],
  ["server/http", "better-sqlite3"],
  ["server/http", "../../interpreter/mass/parser.js"],
])("%s may not import %s", (folder, target) => {
  const { status, report } = lint({ [`${folder}/file.ts`]: importing(target) });

  expect(report).toContain("noRestrictedImports");
  expect(status).toBe(1);
});

test("imports in the right direction pass", () => {
  const { status, report } = lint({
    "server/http/a.ts": importing("../runs/runs.js"),
    "server/console/app/a.ts": importing("../../../client/index.js"),
    "server/runs/a.ts": importing("../../interpreter/runtime/host.js"),
    "server/sandbox/a.ts": importing("../../interpreter/mass/parser.js"),
    "interpreter/stdlib/a.ts": importing("../runtime/values.js"),
  });

  expect(status, report).toBe(0);
});

test("a cycle fails", () => {
  const { status, report } = lint({
    "server/runs/a.ts": importing("./b.js"),
    "server/runs/b.ts": importing("./a.js"),
  });

  expect(report).toContain("noImportCycles");
  expect(status).toBe(1);
});
