/** All that generated code can see, besides the unit that it is linked to. */

import { ScriptError } from "../errors/errors.js";
import { caughtValue, raise } from "../errors/exceptions.js";
import { ITEM_BYTES, type Meter } from "../meter.js";
import {
  callMethod,
  constructOther,
  missingSuper,
  noInitializer,
  notCallable,
  refusedCall,
} from "../operations/calls.js";
import { badLoopBounds, cursorOver, cursorOverPairs, finalTurn } from "../operations/iteration.js";
import { getIndex, getProperty, setIndex, setProperty } from "../operations/members.js";
import { isIn } from "../operations/membership.js";
import { lookUp } from "../operations/names.js";
import { add, arithmetic, compare, multiply, negate, subtract } from "../operations/operators.js";
import {
  checkSpreadCount,
  spreadFields,
  spreadItems,
  unpack,
  unpackItem,
} from "../operations/spreading.js";
import { openClass } from "../values/classes.js";
import { toText } from "../values/display.js";
import { equal } from "../values/equality.js";
import { append, makeRoom } from "../values/lists.js";
import { addField } from "../values/objects.js";
import { join } from "../values/strings.js";
import { Cell, Closure, TurnCell } from "../values/values.js";
import { blankList, filledPart } from "./blank-lists.js";
import { getKey } from "./computed-keys.js";

/** Generated code polls the meter by converting this object to text (see compiler/metering.ts). */
class Poller {
  constructor(private readonly meter: Meter) {}

  [Symbol.toPrimitive](): void {
    this.meter.poll();
  }
}

export const support = Object.freeze({
  add,
  addField,
  append,
  arithmetic,
  badLoopBounds,
  blankList,
  Cell,
  Closure,
  callMethod,
  caughtValue,
  checkSpreadCount,
  compare,
  cursorOver,
  cursorOverPairs,
  equal,
  filledPart,
  finalTurn,
  Math,
  getIndex,
  getKey,
  getProperty,
  ITEM_BYTES,
  isIn,
  join,
  lookUp,
  makeRoom,
  multiply,
  negate,
  noInitializer,
  notCallable,
  constructOther,
  openClass,
  Poller,
  raise,
  ScriptError,
  setIndex,
  setProperty,
  spreadFields,
  spreadItems,
  subtract,
  missingSuper,
  toText,
  refusedCall,
  TurnCell,
  unpack,
  unpackItem,
});
