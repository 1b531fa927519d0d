/** A 64-bit integer in plain digits. */
export function parseLong(text: string): bigint | undefined {
  if (!/^\s*[+-]?\d{1,40}\s*$/.test(text)) return undefined;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
