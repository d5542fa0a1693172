/** All that generated code can see, besides the unit that it is linked to. */

import {
  callMethod,
  constructOther,
  noInitializer,
  notCallable,
  superMethod,
  wrongArity,
} from "./calls.js";
import { openClass } from "./classes.js";
import { toText } from "./display.js";
import { equal } from "./equality.js";
import { ScriptError } from "./errors.js";
import { caughtValue, raise } from "./exceptions.js";
import { badLoopBounds, cursorOver, finalTurn } from "./iteration.js";
import { GROWTH_CHECK_MASK } from "./lists.js";
import { getIndex, getProperty, setIndex, setProperty } from "./members.js";
import { ITEM_BYTES } from "./meter.js";
import { lookUp } from "./names.js";
import { addField } from "./objects.js";
import { add, arithmetic, compare, join, negate } from "./operators.js";
import { Cell, Closure } from "./values.js";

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
  negate,
  noInitializer,
  notCallable,
  constructOther,
  openClass,
  raise,
  ScriptError,
  setIndex,
  setProperty,
  superMethod,
  toText,
  wrongArity,
});
