/**
 * Rounds a number as it is written, half away from zero. The float nearest to 1.005 lies just below
 * it, so rounding the float itself would give 1.00 where a person expects 1.01.
 */

/** No float has a digit further than this from the point. */
const FURTHEST_PLACE = 400;
/** Below this, the error of one multiplication is far smaller than `NEAR_HALF`. */
const QUICK_BELOW = 1e9;
const NEAR_HALF = 1e-5;
const EXACT_POWERS: readonly number[] = Array.from(
  { length: 16 },
  (_: unknown, power: number): number => Number(`1e${power}`),
);

export function round(value: number, places: number): number {
  if (!Number.isFinite(value) || places > FURTHEST_PLACE) {
    return value;
  }

  const magnitude = roundMagnitude(Math.abs(value), Math.max(places, -FURTHEST_PLACE));
  return value < 0 ? 0 - magnitude : magnitude;
}

function roundMagnitude(magnitude: number, places: number): number {
  if (places === 0) {
    return Math.round(magnitude);
  }

  const scale = EXACT_POWERS[places];
  if (scale !== undefined) {
    const scaled = magnitude * scale;
    if (scaled < QUICK_BELOW && Math.abs(scaled - Math.floor(scaled) - 0.5) > NEAR_HALF) {
      return Math.round(scaled) / scale;
    }
  }
  return Number(`${scaledToWhole(magnitude, places)}e${-places}`);
}

/** `magnitude * 10 ** places`, rounded to a whole number. The magnitude is finite. */
export function scaledToWhole(magnitude: number, places: number): bigint {
  const [mantissa, exponent] = magnitude.toExponential().split("e") as [string, string];
  const digits = mantissa.replace(".", "");
  const kept = Number(exponent) + 1 + places;
  if (kept < 0) {
    return 0n;
  }

  const whole = BigInt(digits.slice(0, kept).padEnd(kept, "0"));
  return digits.charAt(kept) >= "5" ? whole + 1n : whole;
}
