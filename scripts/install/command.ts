import { execFileSync } from "node:child_process";

const TIMEOUT_MS = 15 * 60_000;

/** Gives the standard output. A failure throws, with all that the program printed. */
export function run(folder: string, program: string, ...words: string[]): string {
  return execFileSync(program, words, {
    cwd: folder,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: TIMEOUT_MS,
  });
}
