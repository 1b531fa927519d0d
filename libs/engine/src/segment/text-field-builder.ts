import { POSITION_GAP, type Token, type WordAnalysis } from '../analysis/analyzer.js';
import { analyzerOf, stemAnalyzer } from '../analysis/analyzers.js';
import { isStemsField, stemsFieldParts } from '../analysis/languages/stems-field.js';
import { useWordRules } from '../analysis/words.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { writeTextField } from '../codec/field-writer.js';
import { encodePayload } from '../codec/payloads.js';
import type { FieldEntry } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { PreparedText, TextValue } from '../schema/prepared-document.js';
import { asUtf8, BYTES_PER_VALUE, InvertedFieldBuilder, type FieldBuilder } from './field-builders.js';

const utf8 = new GrowableBuffer();

export class TextFieldBuilder extends InvertedFieldBuilder implements FieldBuilder<TextValue> {
  readonly type = 'text';
  /** Without it, documents come with their tokens. */
  private readonly words: WordAnalysis | undefined;
  private readonly positionGap: number;
  private readonly hasPositions: boolean;
  private readonly hasNorms: boolean;
  private payloads: ColumnWriter | undefined;
  private payloadCount = 0;

  /** Takes its settings from the first document's field. */
  constructor(field: PreparedText<TextValue>) {
    super(field.name);
    this.words = (
      isStemsField(field.name) ? stemAnalyzer(stemsFieldParts(field.name).language) : analyzerOf(field)
    ).words;
    this.positionGap = field.positionGap ?? POSITION_GAP;
    this.hasPositions = field.positions ?? true;
    this.hasNorms = field.norms ?? true;
  }

  override get bytesUsed(): number {
    return super.bytesUsed + this.payloadCount * BYTES_PER_VALUE;
  }

  add(doc: number, values: readonly TextValue[], tokens: readonly Token[] = []): void {
    if (this.words) this.addTexts(values, this.words);
    else this.addTokens(doc, tokens);
    this.endDoc(doc);
  }

  write(output: SegmentOutput, maxDoc: number): FieldEntry {
    const { name, hasPositions, payloads } = this;
    if (this.words?.map) this.mapWords(this.words.map);
    const norms = heap.allocateZeroed(maxDoc);
    try {
      const sumTermFreq = this.sort(norms);
      // As in Lucene, every doc then has the length 1. The byte still tells which docs have the field.
      if (!this.hasNorms) for (let at = norms; at < norms + maxDoc; at++) heap.bytes[at] &&= 1;
      const entry = writeTextField(output, { name, maxDoc, norms, sumTermFreq, hasPositions }, this.feed);
      return payloads ? { ...entry, payloads: payloads.write(output, maxDoc).column } : entry;
    } finally {
      heap.release(norms);
    }
  }

  override release(): void {
    super.release();
    this.payloads?.release();
  }

  private addTexts(values: readonly TextValue[], { rules }: WordAnalysis): void {
    useWordRules(rules);
    for (let i = 0; i < values.length; i++) {
      const { pointer, length } = asUtf8(values[i]);
      kernels.addText(this.inverter, pointer, length);
      if (i + 1 < values.length && this.positionGap > 0) kernels.skipPositions(this.inverter, this.positionGap);
      heap.refresh();
    }
  }

  private addTokens(doc: number, tokens: readonly Token[]): void {
    let previous = -1;
    let lastWithPayload = -1;
    for (const { term, position, payload } of tokens) {
      kernels.addToken(this.inverter, utf8.setText(term), utf8.length, position - previous);
      heap.refresh();
      previous = position;
      if (payload === undefined || position === lastWithPayload || !this.hasPositions) continue;
      (this.payloads ??= new ColumnWriter()).add(doc, encodePayload(position, payload));
      this.payloadCount++;
      lastWithPayload = position;
    }
  }

  /** Stemming is slow, so it waits until here, where each distinct word needs it only once. */
  private mapWords(map: (word: string) => string | undefined): void {
    const count = kernels.distinctTerms(this.inverter);
    for (let id = 0; id < count; id++) {
      const word = kernels.termName(this.inverter, id);
      const term = map(heap.bytes.toString('utf8', word, word + kernels.termLength(this.inverter, id)));
      if (term === undefined) kernels.mapNextWord(this.inverter, 0, -1);
      else kernels.mapNextWord(this.inverter, utf8.setText(term), utf8.length);
      heap.refresh();
    }
  }
}
