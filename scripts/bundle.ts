/**
 * Replaces the programs that must start quickly with bundles, since Node takes about a millisecond
 * to load each module. Without this step the programs work the same.
 */

import { readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  type BuildOptions,
  build,
  type CodeSplittingGroup,
  type Plugin,
  type RenderedChunk,
} from "rolldown";

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** Code that looks for files beside its own must go on finding them from inside a bundle. */
function keepModuleLocations(outputFolder: string): Plugin {
  return {
    name: "keep-module-locations",
    transform(code: string, file: string): string | undefined {
      const path = JSON.stringify(relative(outputFolder, file).replaceAll("\\", "/"));
      return code.includes("import.meta.url")
        ? code.replaceAll("import.meta.url", `new URL(${path}, import.meta.url).href`)
        : undefined;
    },
  };
}

/** Every command waits for commander, and the first result of every run for zod's hundred modules. */
function staysOutside(id: string, importer: string | undefined): boolean {
  const isPackage = !id.startsWith(".") && !isAbsolute(id);
  return (
    isPackage && id !== "commander" && !(id === "zod" && basename(importer ?? "") === "reports.js")
  );
}

/** The licences of bundled packages ask that their notices go with each copy. */
function licencesOf({ moduleIds }: RenderedChunk): string {
  const folders = new Set(moduleIds.flatMap((id) => PACKAGE_FOLDER.exec(id) ?? []));
  return [...folders]
    .map((folder) => `/*! ${basename(folder)}\n\n${readFileSync(join(folder, "LICENSE"))}*/`)
    .join("\n");
}

function inPlace(file: string, groups: CodeSplittingGroup[] = []): BuildOptions {
  const folder = resolve(dirname(file));

  return {
    input: file,
    platform: "node",
    external: staysOutside,
    plugins: [keepModuleLocations(folder)],
    treeshake: { moduleSideEffects: false },
    preserveEntrySignatures: "strict",
    output: {
      dir: folder,
      chunkFileNames: "[name].bundle.js",
      comments: false,
      postFooter: licencesOf,
      codeSplitting: { groups },
    },
  };
}

await build([
  // Left alone, the code that its commands share would be a dozen small files. Every command
  // loads this one, so a package that two lazy imports have in common would slow them all.
  inPlace("dist/cli/mass.js", [{ name: "shared", minShareCount: 2 }]),
  inPlace("dist/sandbox/runner/main.js"),
  inPlace("dist/sandbox/runner/worker.js"),
]);
