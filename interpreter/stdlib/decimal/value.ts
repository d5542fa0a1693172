import type { NativeType } from "../../runtime/builtins/builtin.js";
import { quote, ScriptError } from "../../runtime/errors/errors.js";
import type { Meter } from "../../runtime/meter.js";
import type { Realm } from "../../runtime/realm.js";
import { NativeValue, type Value } from "../../runtime/values/values.js";
import type { ArithmeticOperator } from "../../syntax/tree.js";
import { unlessRefused } from "../validation.js";
import { type Amount, bounded, compareAmounts, withPlaces } from "./amount.js";
import { calculate, STEPS_PER_DIVISION, STEPS_PER_OPERATION } from "./arithmetic.js";
import { smallQuotient } from "./division.js";
import {
  calculateSmall,
  ifExact,
  placesOfResult,
  type SmallAmount,
  smallUnitsAt,
} from "./small.js";
import { amountOfNumber, readAmount, readPrice, withPoint, writeAmount } from "./text.js";

const STEPS_PER_READING = 16;
const MOST_SMALL = BigInt(Number.MAX_SAFE_INTEGER);
const LEAST_SMALL = -MOST_SMALL;

export class DecimalValue extends NativeValue implements Amount, SmallAmount {
  /** `large` holds the units when they do not fit in `small`. */
  constructor(
    protected readonly meter: Meter,
    readonly small: number,
    readonly places: number,
    private readonly large: bigint | null = null,
  ) {
    super();
  }

  get units(): bigint {
    return this.large ?? BigInt(this.small);
  }

  get typeName(): string {
    return "decimal";
  }

  display(): string {
    return this.small >= 0 ? withPoint(String(this.small), this.places) : writeAmount(this);
  }

  equals(other: Value): boolean {
    return this.compareTo(other) === 0;
  }

  save(): Value[] {
    return [this.display()];
  }

  override jsonText(): string {
    return this.display();
  }

  override canonical(): number | string {
    const text = writeAmount(withPlaces(this, 0));
    const nearest = Number(text);
    return this.equals(nearest) ? nearest : text;
  }

  override compareTo(other: Value): number | undefined {
    const difference = this.hasPlacesOf(other) ? this.small - other.small : Number.NaN;
    return Number.isNaN(difference) ? this.compareToAny(other) : difference;
  }

  private compareToAny(other: Value): number | undefined {
    if (isDecimal(other)) {
      const places = Math.max(this.places, other.places);
      const difference = smallUnitsAt(this, places) - smallUnitsAt(other, places);
      return Number.isNaN(difference) ? compareAmounts(this, other) : difference;
    }
    if (typeof other !== "number") {
      return undefined;
    }

    // Only the infinities and NaN have no amount.
    const amount = amountOfNumber(other);
    return amount === undefined ? -Math.sign(other) : compareAmounts(this, amount);
  }

  override quickSum(other: Value): Value | undefined {
    return this.hasPlacesOf(other) ? this.ifSmall(this.small + other.small) : undefined;
  }

  override quickDifference(other: Value): Value | undefined {
    return this.hasPlacesOf(other) ? this.ifSmall(this.small - other.small) : undefined;
  }

  override quickProduct(other: Value): Value | undefined {
    return Number.isSafeInteger(other)
      ? this.ifSmall(this.small * (other as number), STEPS_PER_READING)
      : undefined;
  }

  private hasPlacesOf(other: Value): other is DecimalValue {
    return typeof other === "object" && (other as DecimalValue | null)?.places === this.places;
  }

  private ifSmall(units: number, moreSteps: number = 0): Value | undefined {
    const small = ifExact(units);
    if (Number.isNaN(small)) {
      return undefined;
    }
    this.meter.charge(STEPS_PER_OPERATION + moreSteps);
    return new DecimalValue(this.meter, small, this.places);
  }

  override operate(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined {
    if (!isNumeric(left) || !isNumeric(right)) {
      return undefined;
    }

    const { meter } = this;
    const a = toDecimal(meter, left);
    const b = toDecimal(meter, right);
    const places = placesOfResult(operator, a, b);
    const small = calculateSmall(operator, a, b, places);
    if (Number.isNaN(small)) {
      return calculateLarge(meter, operator, a, b);
    }

    meter.charge(STEPS_PER_OPERATION);
    return new DecimalValue(meter, small, places);
  }

  override negated(): Value {
    return this.withAmount({ units: -this.units, places: this.places });
  }

  /** Makes the result of rounding this value, or of another operation on it alone. */
  withAmount(amount: Amount): number | DecimalValue {
    return decimalOf(this.meter, amount);
  }
}

/** This is apart from `operate`, so that V8 can inline the arithmetic on small amounts. */
function calculateLarge(
  meter: Meter,
  operator: ArithmeticOperator,
  left: DecimalValue,
  right: DecimalValue,
): DecimalValue {
  const divided = operator === "/" ? smallQuotient(left, right) : undefined;
  if (divided === undefined) {
    return decimalOf(meter, calculate(meter, operator, amountOf(left), amountOf(right)));
  }

  meter.charge(STEPS_PER_DIVISION);
  return decimalOf(meter, divided);
}

/** The amount must be within the bounds that `bounded` checks. */
export function decimalOf(meter: Meter, { units, places }: Amount): DecimalValue {
  return units > MOST_SMALL || units < LEAST_SMALL
    ? new DecimalValue(meter, Number.NaN, places, units)
    : new DecimalValue(meter, Number(units), places);
}

/** Makes the BigInt once, for arithmetic that reads it several times. */
export function amountOf({ units, places }: DecimalValue): Amount {
  return { units, places };
}

/** This is quicker than `instanceof`, as in `isObject`. */
function isDecimal(value: Value): value is DecimalValue {
  return typeof value === "object" && value !== null && (value as DecimalValue).small !== undefined;
}

export function isNumeric(value: Value): value is number | DecimalValue {
  return typeof value === "number" || isDecimal(value);
}

/** The nearest float. */
export function toNumber(value: number | DecimalValue): number {
  return typeof value === "number" ? value : Number(value.display());
}

export function toDecimal(meter: Meter, value: string | number | DecimalValue): DecimalValue {
  if (typeof value === "object") {
    return value;
  }

  meter.charge(STEPS_PER_READING);
  return Number.isSafeInteger(value)
    ? new DecimalValue(meter, (value as number) + 0, 0)
    : readDecimal(meter, String(value));
}

function readDecimal(meter: Meter, text: string): DecimalValue {
  const price = readPrice(text);
  if (price !== undefined) {
    return new DecimalValue(meter, price.small, price.places);
  }

  meter.chargeBytes(text.length);
  const amount = readAmount(text);
  if (amount === undefined) {
    throw new ScriptError("ValueError", `cannot read ${quote(text)} as a decimal`);
  }
  return decimalOf(meter, bounded(amount));
}

export const decimalType: NativeType = {
  name: "decimal",
  restore: ([text]: readonly Value[], { meter }: Realm): NativeValue | undefined =>
    typeof text === "string" ? unlessRefused((): NativeValue => toDecimal(meter, text)) : undefined,
};
