import type { FieldEntry, Section } from '../codec/segment-format.js';
import type { TermDictionary } from '../codec/term-dictionary.js';
import { compareCodePoints } from '../codec/term-order.js';
import { kernels } from '../kernels/kernels.js';
import { showValue } from '../schema/json-text.js';
import { readPostings } from './postings.js';
import type { Segment } from './segment.js';

/** `otherwise` gives the end of a sentence that `checkSegment` begins with the name of the part. */
export function mustHold(condition: boolean, otherwise: () => string): asserts condition {
  if (!condition) throw new Error(otherwise());
}

/** Throws unless the field's terms, postings, norms, column and counts all agree. */
export function checkField(segment: Segment, name: string): void {
  const { entry, dictionary } = segment.field(name)!;
  const termCounts = dictionary && checkTerms(segment, entry, dictionary);
  const valueCounts = entry.column && checkColumn(segment, entry.column);
  if (entry.payloads) checkColumn(segment, entry.payloads);
  const norms = entry.norms && segment.file.read(...entry.norms);
  let docCount = 0;
  for (let doc = 0; doc < segment.maxDoc; doc++) {
    const count = (termCounts ?? valueCounts)![doc];
    mustHold(!valueCounts || valueCounts[doc] === count, () => `the column and the postings differ at doc ${doc}`);
    mustHold(!norms || norms[doc] > 0 === count > 0, () => `the norms and the postings differ at doc ${doc}`);
    if (count > 0) docCount++;
  }
  mustBeRecorded('docs', docCount, entry.docCount);
}

/** Gives how many distinct terms each doc has. */
function checkTerms(segment: Segment, { column }: FieldEntry, dictionary: TermDictionary): Int32Array {
  const termCounts = new Int32Array(segment.maxDoc);
  let [ordinal, sumDocFreq, sumTermFreq] = [0, 0, 0];
  let previous: string | undefined;
  for (const { term, docFreq } of dictionary.termsFrom('')) {
    const subject = (): string => `the term ${showValue(term)}`;
    mustHold(previous === undefined || compareCodePoints(previous, term) < 0, () => `${subject()} is out of order`);
    const info = dictionary.find(term);
    mustHold(info?.docFreq === docFreq, () => `${subject()} is not found through the index`);
    mustHold(docFreq > 0 && docFreq <= segment.maxDoc, () => `${subject()} claims ${docFreq} docs`);

    let last = -1;
    for (const { doc, freq, positions } of readPostings(dictionary, info)) {
      mustHold(doc > last && doc < segment.maxDoc, () => `${subject()} has doc ${doc} out of order or out of range`);
      const ascends = freq > 0 && positions.every((position, i) => position >= (positions[i - 1] ?? 0));
      mustHold(ascends, () => `${subject()} has wrong positions in doc ${doc}`);
      const hasOrdinal = !column || nthValue(segment, column, doc, termCounts[doc]) === BigInt(ordinal);
      mustHold(hasOrdinal, () => `the column lacks ${subject()} at doc ${doc}`);
      termCounts[doc]++;
      sumTermFreq += freq;
      last = doc;
    }
    sumDocFreq += docFreq;
    previous = term;
    ordinal++;
  }
  mustBeRecorded('terms', ordinal, dictionary.entry.count);
  mustBeRecorded('postings', sumDocFreq, dictionary.entry.sumDocFreq);
  mustBeRecorded('occurrences', sumTermFreq, dictionary.entry.sumTermFreq);
  return termCounts;
}

/** Gives how many values each doc has. */
function checkColumn(segment: Segment, section: Section): Int32Array {
  const column = segment.cache.peek(...section);
  return new Int32Array(segment.maxDoc).map((_, doc) => {
    const count = kernels.columnValueCount(column, doc);
    mustHold(count >= 0, () => `doc ${doc} claims ${count} values`);
    for (let nth = 1; nth < count; nth++) {
      const ascends = kernels.columnValue(column, doc, nth - 1) <= kernels.columnValue(column, doc, nth);
      mustHold(ascends, () => `the values of doc ${doc} are out of order`);
    }
    return count;
  });
}

function nthValue(segment: Segment, section: Section, doc: number, nth: number): bigint | undefined {
  const column = segment.cache.peek(section[0], section[1]);
  return nth < kernels.columnValueCount(column, doc) ? kernels.columnValue(column, doc, nth) : undefined;
}

function mustBeRecorded(what: string, found: number, recorded: number): void {
  mustHold(found === recorded, () => `it has ${found} ${what}, where the table of contents says ${recorded}`);
}
