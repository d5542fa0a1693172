/** Settings for fast-check. `npm run fuzz` replaces the seed and the number of cases. */
export function trials(count) {
  const { FUZZ_SEED = 1, FUZZ_COUNT = count } = process.env;
  return { seed: Number(FUZZ_SEED), numRuns: Math.ceil(Number(FUZZ_COUNT)) };
}
