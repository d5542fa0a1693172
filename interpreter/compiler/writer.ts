/** Collects the JavaScript of one function, a statement to a line, and keeps its bookkeeping. */

import type { Site } from "../syntax/translation.js";
import type { Variable } from "./scope.js";

export interface Line {
  readonly code: string;
  readonly site: Site | null;
}

export class Writer {
  readonly lines: Line[] = [];
  /** The labels of the loops whose bodies are being written, innermost last. */
  readonly loops: string[] = [];
  /** How many loops are being written, counting one whose condition is. */
  loopDepth = 0;
  private temporaries = 0;
  private mostTemporaries = 0;
  private labels = 0;
  /** The variables that certainly have a value at this point, and the order they got it in. */
  private readonly set = new Set<Variable>();
  private readonly setOrder: Variable[] = [];

  constructor(readonly functionName: string) {}

  /** With an offset, a failure on this line is reported at that place in the script. */
  line(code: string, offset?: number): void {
    const site = offset === undefined ? null : { offset, functionName: this.functionName };
    this.lines.push({ code, site });
  }

  label(): string {
    return `l${this.labels++}`;
  }

  /** Lasts until the enclosing `withTemporaries` ends. */
  temporary(): string {
    this.mostTemporaries = Math.max(this.mostTemporaries, this.temporaries + 1);
    return `t${this.temporaries++}`;
  }

  withTemporaries<Result>(write: () => Result): Result {
    const before = this.temporaries;
    const result = write();
    this.temporaries = before;
    return result;
  }

  temporaryNames(): string[] {
    return Array.from(
      { length: this.mostTemporaries },
      (_: unknown, at: number): string => `t${at}`,
    );
  }

  isSet(variable: Variable): boolean {
    return this.set.has(variable);
  }

  markSet(variable: Variable): void {
    if (!this.set.has(variable)) {
      this.set.add(variable);
      this.setOrder.push(variable);
    }
  }

  /** Writes code that may be skipped or left part-way, so what it sets is not certain after it. */
  maybe<Result>(write: () => Result): Result {
    const before = this.setOrder.length;
    const result = write();
    for (const variable of this.setOrder.splice(before)) {
      this.set.delete(variable);
    }
    return result;
  }

  /** Writes `opening { … }` around code that may be skipped or left part-way. */
  braces<Result>(opening: string, write: () => Result): Result {
    this.line(`${opening}{`);
    const result = this.maybe(write);
    this.line("}");
    return result;
  }
}
