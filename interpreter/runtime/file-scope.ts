import { Cell } from "./values.js";

/** The variables of one file. In a session, every evaluation adds to the same one. */
export class FileScope {
  /** The names that the file sets, whether or not they have a value yet. */
  readonly declared = new Set<string>();
  /** The names that functions use, whose values must therefore stay in their cells. */
  readonly shared = new Set<string>();
  private readonly cells = new Map<string, Cell>();

  /** `moduleId` is `null` for the main script. */
  constructor(readonly moduleId: string | null) {}

  /** Made on first mention, so that a function can use a name that is set later. */
  cell(name: string): Cell {
    let cell = this.cells.get(name);
    if (cell === undefined) {
      cell = new Cell(undefined);
      this.cells.set(name, cell);
    }
    return cell;
  }
}
