// The quick way from JSON to a segment, for the usual record: one line, no nested object, an id and known fields.
// Its texts stay UTF-8 in the kernels' memory. Parsing them into strings and encoding them again would be a third of
// all the work of indexing.
import { isUtf8 } from 'node:buffer';
import { analyzerOf } from '../analysis/analyzers.js';
import { EngineError } from '../errors.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { MAX_TERM_BYTES, prepareField, toText } from './field-values.js';
import { CHILD_FIELD, CHILDREN_KEY, ID_FIELD, type FieldDefinition } from './field.js';
import type { PreparedDocument, PreparedField, PreparedText, TextValue, Utf8Text } from './prepared-document.js';
import type { Schema } from './schema.js';
import { prepareText } from './text-values.js';

// The layout of `Value` in assembly/json/flat-record.ts, in 32-bit words.
const VALUES = kernels.RECORD_VALUES.value >> 2;
const MEMBER_ENDS = kernels.MEMBER_ENDS.value >> 2;
const VALUE_WORDS = 8;
const KIND = 2;
const ITEM = 3;
const KEY = 4;
const KEY_LENGTH = 5;
const TEXT = 6;
const LENGTH = 7;

const NULL = kernels.NULL_VALUE.value;
const FALSE = kernels.FALSE_VALUE.value;
const TRUE = kernels.TRUE_VALUE.value;
const INTEGER = kernels.INTEGER_VALUE.value;
const STRING = kernels.STRING_VALUE.value;

const CARRIAGE_RETURN = 0x0d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
/** The buffer never shrinks, and a longer record has little to gain. */
const LONGEST_RECORD = 1 << 20;
const VECTOR_BYTES = 16;

export interface FlatDocument extends PreparedDocument<TextValue> {
  readonly source: Uint8Array;
  /** The whole record, with the fields that are not stored. */
  readonly sent: Uint8Array;
}

type Scalar = boolean | number | string;

interface Member {
  readonly name: string;
  readonly key: Uint8Array;
  readonly field: FieldDefinition;
  /** For a text field whose words the kernels find: all of it but the values. */
  readonly text?: PreparedText;
  /** The last record that had it. */
  seenIn: number;
}

const buffer = new GrowableBuffer();

/** Prepares records as `prepareDocument` would, or leaves them to it. */
export class FlatRecords {
  readonly #takesAny: boolean;
  readonly #members = new Map<string, Member>();
  /** The members of the records before, by place. Most records have the same keys in the same order. */
  readonly #expected: (Member | undefined)[] = [];
  #recordNumber = 0;

  constructor(
    private readonly schema: Schema,
    maxDepth = Infinity,
  ) {
    // These store something other than the record, or hold a document until the segment is written.
    const isUnusual = schema.hasLazyFields || schema.indexSort !== undefined;
    this.#takesAny = !isUnusual && maxDepth > 1;
  }

  /** The document is valid until the next call on this thread. Undefined says nothing about the record's being valid. */
  prepare(line: Uint8Array): FlatDocument | undefined {
    if (!this.#takesAny || line.length > LONGEST_RECORD) return undefined;
    const source = line[line.length - 1] === CARRIAGE_RETURN ? line.subarray(0, -1) : line;
    const room = source.length + VECTOR_BYTES;
    const record = buffer.reserve(2 * room);
    heap.bytes.set(source, record);
    const end = VALUES + kernels.scanRecord(record, source.length, record + room) * VALUE_WORDS;
    if (end === VALUES || !(kernels.isRecordAscii() || isUtf8(source))) return undefined;

    this.#recordNumber++;
    let id: string | undefined;
    const fields: PreparedField<TextValue>[] = [];
    let place = 0;
    for (let from = VALUES, to; from < end; place++, from = to) {
      for (to = from + VALUE_WORDS; to < end && heap.i32[to + ITEM] > 0;) to += VALUE_WORDS;
      const member = this.#memberAt(place, heap.i32[from + KEY], heap.i32[from + KEY_LENGTH]);
      // Of two members with one key, only the last counts.
      if (!member || member.seenIn === this.#recordNumber) return undefined;
      member.seenIn = this.#recordNumber;
      if (member.name === ID_FIELD) id = idAt(from);
      else if (!addField(fields, member, from, to)) return undefined;
    }
    if (id === undefined) return undefined;
    const stored = this.schema.unstoredFields.length > 0 ? this.#storedPart(source, record, place) : source;
    return { id, fields, source: stored, sent: source };
  }

  /** The scanner has finished with its copy of the record, so the members that are stored are moved up in that. */
  #storedPart(source: Uint8Array, record: number, members: number): Uint8Array {
    const { bytes, i32 } = heap;
    let length = 0;
    // Each member is taken with the brace or comma before it.
    for (let place = 0, start = source.indexOf(OPEN_BRACE), end; place < members; place++, start = end) {
      end = i32[MEMBER_ENDS + place];
      if (this.#expected[place]!.field.stored === false) continue;
      if (start > length) bytes.copyWithin(record + length, record + start, record + end);
      length += end - start;
    }
    bytes[record] = OPEN_BRACE;
    bytes[record + length++] = CLOSE_BRACE;
    // A view of the kernels' memory would not survive its growing.
    const stored = Buffer.allocUnsafe(length);
    bytes.copy(stored, 0, record, record + length);
    return stored;
  }

  #memberAt(place: number, key: number, length: number): Member | undefined {
    const expected = this.#expected[place];
    if (expected?.key.length === length && startsAt(key, expected.key)) return expected;
    const name = heap.bytes.toString('utf8', key, key + length);
    return (this.#expected[place] = this.#members.get(name) ?? this.#addMember(name));
  }

  #addMember(name: string): Member | undefined {
    const field = this.schema.field(name);
    if (!field || name === CHILD_FIELD || name === CHILDREN_KEY) return undefined;
    // A point's array is one value, and the stems of a text depend on another field.
    if (field.type === 'geo' || field.languageField) return undefined;
    const text = field.type === 'text' && analyzerOf(field).words ? prepareText(name, field, []) : undefined;
    const member = { name, key: Buffer.from(name), field, text, seenIn: 0 };
    this.#members.set(name, member);
    return member;
  }
}

function startsAt(pointer: number, key: Uint8Array): boolean {
  const { bytes } = heap;
  for (let i = 0; i < key.length; i++) if (bytes[pointer + i] !== key[i]) return false;
  return true;
}

function idAt(value: number): string | undefined {
  const kind = heap.i32[value + KIND];
  const length = heap.i32[value + LENGTH];
  if (heap.i32[value + ITEM] >= 0 || (kind !== STRING && kind !== INTEGER)) return undefined;
  return length > 0 && length <= MAX_TERM_BYTES ? String(scalarAt(value)) : undefined;
}

function scalarAt(value: number): Scalar {
  const kind = heap.i32[value + KIND];
  if (kind === INTEGER) return heap.f64[value >> 1];
  if (kind === TRUE || kind === FALSE) return kind === TRUE;
  const { pointer, length } = textAt(value);
  const text = heap.bytes.toString('utf8', pointer, pointer + length);
  return kind === STRING ? text : Number(text);
}

function textAt(value: number): Utf8Text {
  return { pointer: heap.i32[value + TEXT], length: heap.i32[value + LENGTH] };
}

/** Gives false if the values from `from` up to `to` need the general way. */
function addField(
  fields: PreparedField<TextValue>[],
  { name, field, text }: Member,
  from: number,
  to: number,
): boolean {
  const { type, binary } = field;
  if (type === 'stored' && !binary) return true;
  if (to === from + VALUE_WORDS && heap.i32[from + KIND] === STRING) {
    const value = textAt(from);
    if (text || (type === 'keyword' && !binary && value.length <= MAX_TERM_BYTES)) {
      fields.push(text ? { ...text, values: [value] } : { name, type: 'keyword', values: [value] });
      return true;
    }
  }

  const values: Scalar[] = [];
  for (let at = from; at < to; at += VALUE_WORDS) {
    if (heap.i32[at + KIND] === NULL) continue;
    const value = scalarAt(at);
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return false;
    if (value !== '' || type === 'text' || type === 'keyword') values.push(value);
  }
  if (values.length === 0) return true;
  try {
    const prepared = type === 'text' ? prepareText(name, field, values.map(toText)) : prepareField(name, field, values);
    if (prepared) fields.push(prepared);
    return true;
  } catch (error) {
    if (error instanceof EngineError) return false;
    throw error;
  }
}
