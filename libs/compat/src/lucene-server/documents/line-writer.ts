/** A loop beats the call to `copy` for fewer bytes than this. */
const SHORT_BYTES = 48;
const MAX_BYTES_PER_UNIT = 3;
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz');

/** A growing buffer of the engine's JSON Lines. */
export class LineWriter {
  length = 0;
  #buffer: Buffer<ArrayBuffer>;

  constructor(expectedBytes: number) {
    this.#buffer = Buffer.allocUnsafeSlow(expectedBytes);
  }

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#buffer.subarray(0, this.length);
  }

  byte(value: number): void {
    this.#reserve(1)[this.length++] = value;
  }

  /** A whole number that is not negative, in a radix of up to 36, with at least `width` digits. */
  digits(value: number, radix: number, width: number): void {
    let count = width;
    for (let reach = radix ** width; reach <= value; reach *= radix) count++;
    const buffer = this.#reserve(count);
    for (let at = this.length + count - 1, rest = value; at >= this.length; at--) {
      const next = Math.floor(rest / radix);
      buffer[at] = DIGITS[rest - next * radix]!;
      rest = next;
    }
    this.length += count;
  }

  text(text: string): void {
    const most = text.length < SHORT_BYTES ? text.length * MAX_BYTES_PER_UNIT : Buffer.byteLength(text);
    this.length += this.#reserve(most).write(text, this.length);
  }

  copy(source: Buffer, start = 0, end = source.length): void {
    const buffer = this.#reserve(end - start);
    let { length } = this;
    if (end - start > SHORT_BYTES) length += source.copy(buffer, length, start, end);
    else for (let at = start; at < end; at++) buffer[length++] = source[at]!;
    this.length = length;
  }

  #reserve(bytes: number): Buffer {
    if (this.length + bytes > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.ceil(1.5 * (this.length + bytes)));
      this.#buffer.copy(larger, 0, 0, this.length);
      this.#buffer = larger;
    }
    return this.#buffer;
  }
}
