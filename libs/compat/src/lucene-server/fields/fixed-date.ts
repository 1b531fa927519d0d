const PARTS = ['yyyy', 'MM', 'dd', 'HH', 'mm', 'ss', 'SSS'];
const PIECE = /'[A-Za-z]'|([a-zA-Z])\1*|[^]/g;
const LITERAL = /^(?:'[A-Za-z]'|[ -&(-/:-@])$/;
const ZERO = 0x30;
/** Every month has these days. */
const SURE_DAYS = 28;
const EPOCH_YEAR = 1970;

/** Epoch milliseconds, or -1, which says nothing about the bytes' being a date. */
export type FixedDateReader = (bytes: Uint8Array, start: number, end: number) => number;

/**
 * The quick way to read dates such as `yyyy-MM-dd HH:mm:ss`, in which each byte has its place. Making a string of the
 * cell and matching that would take as long as all the rest of a CSV row. Undefined for any other pattern.
 */
export function fixedDateReader(pattern: string): FixedDateReader | undefined {
  // For each byte: the index of the part that it is a digit of, or minus the byte that it must be.
  const layout: number[] = [];
  for (const [piece] of pattern.matchAll(PIECE)) {
    const part = PARTS.indexOf(piece);
    if (part >= 0 && !layout.includes(part)) layout.push(...Array.from(piece, () => part));
    else if (LITERAL.test(piece)) layout.push(-piece.charCodeAt(piece.length >> 1));
    else return undefined;
  }
  const values = new Int32Array(PARTS.length);
  return (bytes, start, end) => {
    if (end - start !== layout.length) return -1;
    for (let part = 0; part < values.length; part++) values[part] = 0;
    for (let i = 0; i < layout.length; i++) {
      const part = layout[i]!;
      const digit = bytes[start + i]! - ZERO;
      if (part < 0 ? digit + ZERO !== -part : digit < 0 || digit > 9) return -1;
      if (part >= 0) values[part] = values[part]! * 10 + digit;
    }
    const [year, month, day] = [values[0]!, values[1]! - 1, values[2]!];
    if (year < EPOCH_YEAR || month < 0 || month > 11 || day < 1) return -1;
    if (values[3]! > 23 || values[4]! > 59 || values[5]! > 59) return -1;
    const time = Date.UTC(year, month, day, values[3], values[4], values[5], values[6]);
    return day <= SURE_DAYS || time < Date.UTC(year, month + 1) ? time : -1;
  };
}
