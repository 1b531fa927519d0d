import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Section } from './segment-format.js';
import { listView, type SegmentOutput } from './segment-output.js';

/** Gathers values in doc order, and writes the column that assembly/codec/column.ts describes. */
export class ColumnWriter {
  readonly pointer = kernels.newColumnWriter();

  constructor() {
    heap.refresh();
  }

  add(doc: number, value: bigint): void {
    kernels.addColumnValue(this.pointer, doc, value);
    heap.refresh();
  }

  /** `docMap` points at each of the column's docs' new numbers. */
  addMerged(column: number, docMap: number, maxDoc: number): void {
    kernels.addMergedColumn(this.pointer, column, docMap, maxDoc);
    heap.refresh();
  }

  write(output: SegmentOutput, maxDoc: number): { column: Section; docCount: number } {
    const column = output.writeSection(listView(kernels.finishColumn(this.pointer, maxDoc)));
    return { column, docCount: kernels.docsWithValues(this.pointer) };
  }

  release(): void {
    kernels.freeColumnWriter(this.pointer);
  }
}
