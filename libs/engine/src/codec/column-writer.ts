import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { IndexedType, Section } from './segment-format.js';
import { listView, type SegmentOutput } from './segment-output.js';

export interface WrittenColumn {
  readonly column: Section;
  readonly docCount: number;
  readonly pointTree?: Section;
}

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

  /** A column of points is followed by their tree, which assembly/geo/point-tree.ts describes. */
  write(output: SegmentOutput, maxDoc: number, type?: IndexedType): WrittenColumn {
    const column = output.writeSection(listView(kernels.finishColumn(this.pointer, maxDoc)));
    const docCount = kernels.docsWithValues(this.pointer);
    if (type !== 'geo') return { column, docCount };
    return { column, docCount, pointTree: output.writeSection(listView(kernels.finishPointTree(this.pointer))) };
  }

  release(): void {
    kernels.freeColumnWriter(this.pointer);
  }
}
