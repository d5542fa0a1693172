/** What the resolver finds out about variables and functions. */

import type { Class, ForIn, ForTo, FunctionLiteral, Name, Self, Super } from "../syntax/tree.js";

/** What the compiler asks about the world that the source will join. */
export interface Surroundings {
  /** Did an earlier evaluation set this variable at file level? */
  isDeclared(name: string): boolean;
  /** Does a function of an earlier evaluation use this file variable? */
  isShared(name: string): boolean;
  /** `print`, or a method such as `list.push`. */
  isBuiltin(name: string): boolean;
}

export class Variable {
  /** Some function other than its owner uses it, so it must live in a cell. */
  captured = false;
  /** Its owner uses it inside a loop. */
  usedInLoop = false;
  /** It is assigned in the middle of an expression, so a read of it must be copied at once. */
  changesInExpression = false;
  writes = 0;
  /** It is the variable of one turn of a loop that counts. */
  counts = false;
  /** For the variable of one turn of a loop: the variable that keeps its value after the loop. */
  lasting: Variable | null = null;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly owner: Scope,
    readonly inFile: boolean,
  ) {}
}

/** A function, or the file level. */
export class Scope {
  /** All that it owns, apart from file variables. */
  readonly variables: Variable[] = [];
  readonly captures = new Set<Variable>();
  readonly byName = new Map<string, Variable>();
  /** Where a local starts to hide an outer variable of its name. */
  readonly hidesFrom = new Map<string, number>();
  /** The variables of the loops that the resolver is inside, innermost last. */
  readonly turns: Variable[] = [];
  /** Whether it has a call of any kind. */
  calls = false;
  self: Variable | null = null;
  /** What `self` falls back to when the function is called without a receiver. */
  outerSelf: Variable | null = null;

  constructor(
    readonly parent: Scope | null,
    readonly method: Method | null,
  ) {}
}

export interface Method {
  readonly name: string;
  /** Holds the class whose block the method is written in. */
  readonly home: Variable;
}

export interface SuperCall extends Method {
  readonly self: Variable;
}

export interface Resolution {
  readonly file: Scope;
  /** The names that this source sets at file level. */
  readonly declared: ReadonlySet<string>;
  /** For a loop, the variable of one turn; for a class, the one that `super` reads. */
  readonly variables: ReadonlyMap<Name | Self | ForIn | ForTo | Class, Variable>;
  readonly scopes: ReadonlyMap<FunctionLiteral, Scope>;
  readonly superCalls: ReadonlyMap<Super, SuperCall>;
}

/** Reads one of the resolver's tables, which has an entry for every node that is asked about. */
export function resolved<Node, Found>(table: ReadonlyMap<Node, Found>, node: Node): Found {
  const found = table.get(node);
  if (found === undefined) {
    throw new Error("the resolver missed a node");
  }
  return found;
}
