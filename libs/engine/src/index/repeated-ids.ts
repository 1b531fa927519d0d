import { TermScan } from '../codec/term-scan.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { ID_FIELD } from '../schema/field.js';
import type { Segment } from '../segment/segment.js';

export interface DocInSegment {
  /** An index into the given segments. */
  readonly segment: number;
  readonly doc: number;
}

interface Walk {
  readonly segment: number;
  readonly scan: TermScan;
}

const docs = new GrowableBuffer();

const compare = ({ scan: a }: Walk, { scan: b }: Walk): number =>
  kernels.compareTerms(a.name, a.nameLength, b.name, b.nameLength);

/**
 * For each id that occurs more than once in the segments, its docs, deleted or not. It walks their sorted ids side by
 * side as bytes, so an id that occurs once, as nearly all do in an import, costs no string and no memory.
 */
export function* repeatedIds(segments: readonly Segment[]): Generator<DocInSegment[]> {
  const walks = segments.map((segment, index) => ({
    segment: index,
    scan: new TermScan(segment.file, segment.field(ID_FIELD)!.entry.terms!, false),
  }));
  try {
    // The least id is last.
    const queue: Walk[] = [];
    for (const walk of walks) advance(walk, queue);
    for (let least; (least = queue.pop());) {
      const holders = [least];
      while (queue.length > 0 && compare(queue[queue.length - 1], least) === 0) holders.push(queue.pop()!);
      if (holders.length > 1 || least.scan.docFreq > 1) yield holders.flatMap(currentDocs);
      for (const walk of holders) advance(walk, queue);
    }
  } finally {
    for (const { scan } of walks) scan.release();
  }
}

function advance(walk: Walk, queue: Walk[]): void {
  if (!walk.scan.next()) return;
  let at = queue.length;
  for (; at > 0 && compare(queue[at - 1], walk) < 0; at--) queue[at] = queue[at - 1];
  queue[at] = walk;
}

function currentDocs({ segment, scan }: Walk): DocInSegment[] {
  const count = scan.docFreq;
  const start = docs.reserve(count * Int32Array.BYTES_PER_ELEMENT);
  kernels.listDocs(scan.openCursor(), start);
  const found: DocInSegment[] = [];
  for (let at = start >> 2; found.length < count; at++) found.push({ segment, doc: heap.i32[at] });
  return found;
}
