// Seven bits to a byte, lowest first; the top bit says that more follow.
import { ByteList } from '../byte-list';

export function pushVarint(list: ByteList, value: u32): void {
  let at = list.room(5);
  for (; value >= 0x80; value >>= 7) store<u8>(at++, value | 0x80);
  store<u8>(at, value);
  list.endAt(at + 1);
}

export function varintAt(at: usize): i32 {
  let value: i32 = load<u8>(at);
  if (value < 0x80) return value;
  value &= 0x7f;
  for (let shift = 7; load<u8>(at++) >= 0x80; shift += 7) value |= ((<i32>load<u8>(at)) & 0x7f) << shift;
  return value;
}

/** How many bytes `value` takes, and so how far to step after `varintAt`. */
export function varintBytes(value: i32): usize {
  return value < 0x80 ? 1 : <usize>((38 - clz(value)) / 7);
}
