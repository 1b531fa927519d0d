/** Fewer digits would come out as zeros at the end, which are dropped. */
const LEAST_DIGITS = 6;
const MOST_DIGITS = 9;

/** The double with the fewest digits that rounds to the same 32-bit float, which is how Java prints one. */
export function asFloat(value: number): number {
  const float = Math.fround(value);
  for (let digits = LEAST_DIGITS; digits < MOST_DIGITS; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return Number(float.toPrecision(MOST_DIGITS));
}

const withFraction = (digits: string) => (digits.includes('.') ? digits : `${digits}.0`);

/** A score as Java prints a `float`: `7.0`, `1.2345678E7`. */
export function javaFloat(score: number): string {
  const value = asFloat(score);
  if (!Number.isFinite(value)) return String(value);
  if (value === 0 || (value >= 1e-3 && value < 1e7)) return withFraction(String(value));
  const [digits = '', exponent] = value.toExponential().split('e');
  return `${withFraction(digits)}E${Number(exponent)}`;
}
