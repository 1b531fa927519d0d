/** Fewer digits would come out as zeros at the end, which are dropped. */
const LEAST_DIGITS = 6;
const MOST_DIGITS = 9;

function shortest(float: number): number {
  for (let digits = LEAST_DIGITS; digits < MOST_DIGITS; digits++) {
    const rounded = Number(float.toPrecision(digits));
    if (Math.fround(rounded) === float) return rounded;
  }
  return Number(float.toPrecision(MOST_DIGITS));
}

const withFraction = (digits: string) => (digits.includes('.') ? digits : `${digits}.0`);

/** A score as Java prints a `float`: `7.0`, `1.2345678E7`. */
export function javaFloat(score: number): string {
  const value = shortest(Math.fround(score));
  if (!Number.isFinite(value)) return String(value);
  if (value === 0 || (value >= 1e-3 && value < 1e7)) return withFraction(String(value));
  const [digits = '', exponent] = value.toExponential().split('e');
  return `${withFraction(digits)}E${Number(exponent)}`;
}
