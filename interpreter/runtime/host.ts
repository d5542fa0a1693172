/** All that the interpreter asks of the program around it. It does no I/O of its own. */

import type { Language } from "../syntax/source.js";

export interface Limits {
  readonly timeMs: number;
  readonly memoryMb: number;
  /** `null` for no limit. */
  readonly steps: number | null;
  readonly depth: number;
  readonly outputBytes: number;
  readonly resultBytes: number;
  readonly stateBytes: number;
}

export type LimitName = keyof Limits;

export interface ModuleRequest {
  /** Paths to try, in order, with `/` between their parts. */
  readonly candidates: readonly string[];
  /** The `id` of the module that asks, or `null` when the main script does. */
  readonly from: string | null;
}

export interface ModuleSource {
  /** Two sources with one id are one module, which runs once. */
  readonly id: string;
  /** The path that errors show, and that the module's own `require`s start from. */
  readonly file: string;
  readonly language: Language;
  readonly text: string;
}

export interface Host {
  /** Called once the script is compiled, just before it runs. Its time and memory count from here. */
  begin(): void;
  /** Takes each piece of output at once. The interpreter has already applied `outputBytes`. */
  write(text: string): void;
  /** The first candidate that exists. May block. */
  findModule(request: ModuleRequest): ModuleSource | null;
  /** How far the heap has grown since `begin`, garbage included. Asked about once a millisecond. */
  heapGrowth(): number;
  collectGarbage(): void;
  /** Asked at every poll, so it must be cheap. */
  isCancelled(): boolean;
}
