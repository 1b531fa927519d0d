import { ByteList, intAt } from '../byte-list';
import { columnValue, columnValueCount, writeColumn } from '../codec/column';

/** Gathers a column's values, in doc order. */
@unmanaged
export class ColumnWriter {
  docs: ByteList = new ByteList();
  values: ByteList = new ByteList();
  out: ByteList = new ByteList();

  @inline static at(pointer: usize): ColumnWriter {
    return changetype<ColumnWriter>(pointer);
  }
}

export function newColumnWriter(): usize {
  return changetype<usize>(new ColumnWriter());
}

export function freeColumnWriter(pointer: usize): void {
  const writer = ColumnWriter.at(pointer);
  writer.docs.free();
  writer.values.free();
  writer.out.free();
  heap.free(pointer);
}

export function addColumnValue(pointer: usize, doc: i32, value: i64): void {
  ColumnWriter.at(pointer).docs.pushInt(doc);
  ColumnWriter.at(pointer).values.push<i64>(value);
}

/** Adds a segment's column. `docMap` gives each doc's new number, or -1 if it is deleted. */
export function addMergedColumn(pointer: usize, column: usize, docMap: usize, maxDoc: i32): void {
  for (let doc = 0; doc < maxDoc; doc++) {
    const mapped = intAt(docMap, doc);
    const count = mapped < 0 ? 0 : columnValueCount(column, doc);
    for (let nth = 0; nth < count; nth++) addColumnValue(pointer, mapped, columnValue(column, doc, nth));
  }
}

export function docsWithValues(pointer: usize): i32 {
  const docs = ColumnWriter.at(pointer).docs;
  let count = 0;
  for (let i = 0; i < docs.intCount; i++) count += <i32>(i === 0 || docs.intAt(i) !== docs.intAt(i - 1));
  return count;
}

/** Gives the list that holds the encoded column. */
export function finishColumn(pointer: usize, maxDoc: i32): usize {
  const writer = ColumnWriter.at(pointer);
  writeColumn(writer.out, writer.docs.data, writer.values.data, writer.docs.intCount, maxDoc);
  return changetype<usize>(writer.out);
}
