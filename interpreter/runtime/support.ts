/** All that generated code can see, besides the unit that it is linked to. */

import {
  callMethod,
  constructOther,
  missingSuper,
  noInitializer,
  notCallable,
  refusedCall,
} from "./calls.js";
import { openClass } from "./classes.js";
import { toText } from "./display.js";
import { equal } from "./equality.js";
import { ScriptError } from "./errors.js";
import { caughtValue, raise } from "./exceptions.js";
import { badLoopBounds, cursorOver, finalTurn } from "./iteration.js";
import { GROWTH_CHECK_MASK, makeRoom } from "./lists.js";
import { getIndex, getProperty, setIndex, setProperty } from "./members.js";
import { ITEM_BYTES, type Meter } from "./meter.js";
import { lookUp } from "./names.js";
import { addField } from "./objects.js";
import { add, arithmetic, compare, join, negate } from "./operators.js";
import { Cell, Closure } from "./values.js";

/** V8 cannot inline through a proxy, and so spends a hot loop's allowance on the script's own calls. */
const poll = new Proxy((meter: Meter): void => meter.poll(), {});

export const support = Object.freeze({
  add,
  addField,
  arithmetic,
  badLoopBounds,
  Cell,
  Closure,
  callMethod,
  caughtValue,
  compare,
  cursorOver,
  equal,
  finalTurn,
  floor: Math.floor,
  GROWTH_CHECK_MASK,
  getIndex,
  getProperty,
  ITEM_BYTES,
  isList: Array.isArray,
  join,
  lookUp,
  makeRoom,
  negate,
  noInitializer,
  notCallable,
  constructOther,
  openClass,
  poll,
  raise,
  ScriptError,
  setIndex,
  setProperty,
  missingSuper,
  toText,
  refusedCall,
});
