import CFB from 'cfb';

export function compoundFileOf(streams: Record<string, Buffer>): Buffer {
  const container = CFB.utils.cfb_new();
  for (const [name, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, `/${name}`, bytes);
  return CFB.write(container, { type: 'buffer' });
}

export const uint16s = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
export const uint32s = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
