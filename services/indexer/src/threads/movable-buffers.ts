import type { BuildTask } from '../batches/build-segments.js';

/** The memory behind a task's documents. A small buffer is left out: it may be Node's shared pool, which cannot move. */
export function movableBuffers({ parts }: BuildTask): ArrayBuffer[] {
  const buffers = parts.flatMap((part) => ('lines' in part ? [part.lines.buffer as ArrayBuffer] : []));
  return [...new Set(buffers)].filter(({ byteLength }) => byteLength > Buffer.poolSize);
}
