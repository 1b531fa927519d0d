// A text field's payloads are one column. Each value is `position << 32 | the bits of a 32-bit float`, so a doc's
// values ascend by position. Tokens that share a position share its payload.
import { kernels } from '../kernels/kernels.js';

const bits = new DataView(new ArrayBuffer(4));

export function encodePayload(position: number, payload: number): bigint {
  bits.setFloat32(0, payload);
  return (BigInt(position) << 32n) | BigInt(bits.getUint32(0));
}

/** `column` points at the field's payloads. */
export function payloadAt(column: number, doc: number, position: number): number | undefined {
  const wanted = BigInt(position);
  for (let low = 0, high = kernels.columnValueCount(column, doc); low < high;) {
    const middle = (low + high) >> 1;
    const value = kernels.columnValue(column, doc, middle);
    if (value >> 32n === wanted) {
      bits.setUint32(0, Number(value & 0xffffffffn));
      return bits.getFloat32(0);
    }
    if (value >> 32n < wanted) low = middle + 1;
    else high = middle;
  }
  return undefined;
}
