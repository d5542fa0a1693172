/** The oracle's values. Null, booleans, numbers, strings and lists are JavaScript's own. */

/** An error that a script can catch. */
export class Raised {
  constructor(kind, value) {
    this.kind = kind;
    this.value = value;
  }
}

/** The program needs more than the oracle cares to give, so it proves nothing. */
export class TooCostly extends Error {}

export class Fields {
  constructor(entries = [], instanceOf = null) {
    this.fields = new Map(entries);
    this.instanceOf = instanceOf;
  }
}

export class Class {
  constructor(name, parent) {
    this.name = name;
    this.parent = parent;
    this.fields = new Map();
    this.methods = new Map();
  }

  method(name) {
    return this.methods.get(name) ?? this.parent?.method(name);
  }
}

/** `run` takes the arguments and the receiver, if there is one. */
export class Callable {
  constructor(name, least, most, run) {
    Object.assign(this, { name, least, most, run });
  }
}

/** The language leaves the wording of messages open, so an error here has only its kind. */
export function fail(kind) {
  const error = new Fields([["kind", kind]]);
  error.errorKind = kind;
  throw new Raised(kind, error);
}

export function call(callee, args, self = undefined) {
  if (!(callee instanceof Callable)) {
    fail("TypeError");
  }
  if (args.length < callee.least || args.length > callee.most) {
    fail("ArgumentError");
  }
  return callee.run(args, self);
}

export function isTrue(value) {
  return value !== null && value !== false;
}

export function typeOf(value) {
  if (value instanceof Fields) {
    return value.instanceOf?.name ?? "object";
  }
  if (value instanceof Callable || value instanceof Class) {
    return value instanceof Class ? "class" : "function";
  }
  if (Array.isArray(value)) {
    return "list";
  }
  return value === null ? "null" : typeof value;
}

export function affordable(text) {
  if (text.length > 20_000) {
    throw new TooCostly();
  }
  return text;
}

export function textOf(value) {
  return typeof value === "string" ? value : literalOf(value);
}

export function literalOf(value, around = []) {
  if (typeof value === "string") {
    return JSON.stringify(value);
  }
  if (value instanceof Callable || value instanceof Class) {
    return `<${typeOf(value)} ${value.name}>`;
  }
  if (typeof value !== "object" || value === null) {
    return String(value);
  }
  if (around.length > 100) {
    throw new TooCostly();
  }

  const inner = (item) => literalOf(item, [...around, value]);
  if (Array.isArray(value)) {
    return around.includes(value) ? "[...]" : affordable(`[${value.map(inner).join(", ")}]`);
  }

  const prefix = value.instanceOf ? `${value.instanceOf.name} ` : "";
  if (around.includes(value)) {
    return `${prefix}{...}`;
  }
  const entries = [...value.fields].map(
    ([key, item]) => `${/^[\p{L}_][\p{L}\d_]*$/u.test(key) ? key : inner(key)} = ${inner(item)}`,
  );
  return affordable(prefix + (entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`));
}
