/**
 * Code that reads and writes properties and items. Each place in the script gets its own JavaScript
 * access, so V8 learns the shapes seen there and no other place can spoil that.
 */

import type { IndexLink, PropertyLink } from "../syntax/tree.js";
import { areNumbers, type Context, fastPath, type Operand } from "./context.js";
import { encodeConstant, encodeField, encodeMethod } from "./encode.js";

/** A property's name, or an evaluated index. */
export type Key = string | Operand;

export function keyOf(context: Context, link: PropertyLink | IndexLink): Key {
  return link.kind === "property" ? link.name : context.operand(link.index);
}

export function readMember(context: Context, owner: string, key: Key): string {
  if (typeof key !== "string") {
    const found = [...isListIndex(owner, key), `(s=${owner}[${key.code}])!==undefined`];
    return fastPath(context, found, "s", `getIndex(m,${owner},${key.code})`);
  }

  const found = [`${owner}!==null`, `(s=${owner}[${encodeField(key)}])!==undefined`];
  const general = `getProperty(realm,${owner},${encodeConstant(key)})`;
  const missing = [
    `${owner}!==null`,
    `${owner}.table===null`,
    `${owner}[${encodeMethod(key)}]===undefined`,
  ];
  const field = fastPath(context, found, "s", fastPath(context, missing, "null", general));
  if (key !== "length") {
    return field;
  }

  const isSequence = `(isList(${owner})||typeof ${owner}==="string")`;
  return fastPath(context, [isSequence], `${owner}.length`, field);
}

export function writeMember(context: Context, owner: string, key: Key, value: string): string {
  if (typeof key !== "string") {
    const item = `${owner}[${key.code}]`;
    const exists = [...isListIndex(owner, key), `${item}!==undefined`];
    const general = `setIndex(m,${owner},${key.code},${value})`;
    return fastPath(context, exists, `${item}=${value}`, general);
  }

  // Even in code that runs once: the general form would turn a record into a dictionary.
  const isRecord = `${owner}!==null&&${owner}.table===null`;
  const general = `setProperty(m,${owner},${encodeConstant(key)},${value})`;
  return `${isRecord}?${owner}[${encodeField(key)}]=${value}:${general}`;
}

function isListIndex(owner: string, index: Operand): string[] {
  return [`isList(${owner})`, ...areNumbers(index), `${index.code}>=0`];
}
