import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import { isMissingFile } from '../index/directory.js';
import { ID_FIELD } from '../schema/field.js';
import { parseJsonObject, showValue } from '../schema/json-text.js';
import { checkField, mustHold } from './check-field.js';
import type { Deletions } from './deletions.js';
import { keepsOrder, mapBySort } from './doc-maps.js';
import { Segment } from './segment.js';

/**
 * Reads all of a segment, checks its checksums and that its parts agree, and gives a sentence for each damaged part.
 * A file that cannot be read for another reason, such as its permissions or a later format, is an error.
 */
export function checkSegment(source: SegmentSource, deletions?: Deletions): string[] {
  let segment: Segment | undefined;
  try {
    segment = Segment.open(source);
    segment.verify();
    return checkParts(segment, deletions);
  } catch (error) {
    if (isMissingFile(error)) return [`The segment's file is missing. ${(error as Error).message}`];
    return [damageOf(error, 'The table of contents')];
  } finally {
    segment?.close();
  }
}

function checkParts(segment: Segment, deletions: Deletions | undefined): string[] {
  const checks: [part: string, check: () => void][] = [
    ...segment.fieldNames.map((name): [string, () => void] => [
      `The field ${showValue(name)}`,
      () => checkField(segment, name),
    ]),
    ['The store of documents', () => checkDocuments(segment)],
    ['The order of documents', () => checkOrder(segment)],
    ['The set of deletions', () => deletions && checkDeletions(segment, deletions)],
  ];
  return checks.flatMap(([part, check]) => {
    try {
      check();
      return [];
    } catch (error) {
      return [damageOf(error, part)];
    }
  });
}

/** Bytes that pass their checksum and are still wrong can make a decoder fail in any way. Throws what is not damage. */
function damageOf(error: unknown, part: string): string {
  // A range error may only mean that memory ran out, for which no repair should drop a segment.
  if (!(error instanceof Error) || error instanceof RangeError || 'syscall' in error) throw error;
  if (error instanceof EngineError && error.code === 'unsupported-format') throw error;
  if (error instanceof EngineError && error.code === 'corrupt-index') return error.message;
  return `${part} is damaged: ${error.message.replace(/\.?$/, '.')}`;
}

function checkDocuments(segment: Segment): void {
  const { docCount, terms } = segment.field(ID_FIELD)!.entry;
  mustHold(docCount === segment.maxDoc && terms?.sumDocFreq === docCount, () => 'not every doc has exactly one id');
  for (let doc = 0; doc < segment.maxDoc; doc++) {
    const version = segment.versionOf(doc);
    mustHold(Number.isSafeInteger(version) && version >= 0, () => `doc ${doc} has the version ${version}`);
    const { id } = parseRecord(segment.source(doc), doc);
    parseRecord(segment.lazySource(doc) ?? '{}', doc);
    if (segment.isChild(doc)) continue;
    const matches = typeof id !== 'object' && String(id) === segment.idOf(doc);
    mustHold(matches, () => `doc ${doc} is indexed as ${showValue(segment.idOf(doc))} but stored as ${showValue(id)}`);
    mustHold(segment.idFilter.mayHold(segment.idOf(doc)), () => `the filter of ids lacks that of doc ${doc}`);
  }
}

function parseRecord(text: string, doc: number): ReturnType<typeof parseJsonObject> {
  try {
    return parseJsonObject(text, Infinity);
  } catch (cause) {
    throw new Error(`doc ${doc} is not a JSON object`, { cause });
  }
}

function checkOrder(segment: Segment): void {
  for (let doc = 0, next = 1; segment.hasChildren && doc < segment.maxDoc; doc++, next++) {
    if (!segment.isChild(doc)) continue;
    const continues =
      next < segment.maxDoc &&
      segment.idOf(next) === segment.idOf(doc) &&
      segment.versionOf(next) === segment.versionOf(doc);
    mustHold(continues, () => `the child ${doc} is not followed by the rest of its block`);
  }
  const { sort } = segment.file.contents;
  mustHold(!sort || keepsOrder(mapBySort([{ segment }], sort).docMaps[0]), () => 'it does not follow the index sort');
}

function checkDeletions(segment: Segment, deletions: Deletions): void {
  mustHold(deletions.maxDoc === segment.maxDoc, () => `it is for ${deletions.maxDoc} docs, not ${segment.maxDoc}`);
  for (const doc of deletions) {
    for (let child = segment.blockStart(doc); child < doc; child++) {
      mustHold(deletions.has(child), () => `the child ${child} lives, but its parent is deleted`);
    }
  }
}
