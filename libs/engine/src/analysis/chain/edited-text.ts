import { EngineError } from '../../errors.js';

/** In UTF-16 units. A mapping can make a short text as long as it likes. */
const MAX_GROWTH = 1 << 26;

interface Edit {
  readonly from: number;
  readonly to: number;
  /** Where its replacement stands in the new text. */
  readonly start: number;
  readonly end: number;
}

/** A char filter's output, which knows where each part of it came from. */
export class EditedText {
  private readonly edits: Edit[] = [];
  private built = '';
  private copied = 0;

  constructor(private readonly original: string) {}

  get text(): string {
    return this.built + this.original.slice(this.copied);
  }

  /** Calls must come in the order of the text. */
  replace(from: number, to: number, replacement: string): void {
    const start = this.built.length + from - this.copied;
    const end = start + replacement.length;
    if (end - to > MAX_GROWTH) {
      throw new EngineError('invalid-argument', `A char filter adds more than the limit of ${MAX_GROWTH} characters.`);
    }
    this.built += this.original.slice(this.copied, from) + replacement;
    this.copied = to;
    this.edits.push({ from, to, start, end });
  }

  /** Where a token that starts at `offset` started. What was removed just before it is not part of it. */
  originalStart(offset: number): number {
    const edit = this.lastEditFrom(offset);
    if (!edit) return offset;
    return offset < edit.end ? edit.from : edit.to + offset - edit.end;
  }

  /** Nor is what was removed just after a token, so a highlight never holds half of a pair of tags at its ends. */
  originalEnd(offset: number): number {
    const edit = this.lastEditFrom(offset - 1);
    return edit ? edit.to + Math.max(0, offset - edit.end) : offset;
  }

  /** The last edit that starts at or before the offset. */
  private lastEditFrom(offset: number): Edit | undefined {
    let low = 0;
    for (let high = this.edits.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.edits[middle].start <= offset) low = middle + 1;
      else high = middle;
    }
    return low === 0 ? undefined : this.edits[low - 1];
  }
}
