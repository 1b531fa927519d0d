type Gap = '' | ' ' | '\t' | '\n';

/** Narrowest first. Of the gaps asked for between two pieces of text, the widest is written. */
const GAPS: Gap[] = ['', ' ', '\t', '\n'];

/** Collects the text of a marked-up document, with one separator wherever the markup has any number of them. */
export class TextBuilder {
  private text = '';
  private gap: Gap = '';

  separate(gap: Gap): void {
    if (GAPS.indexOf(gap) > GAPS.indexOf(this.gap)) this.gap = gap;
  }

  /** Adds text in which any run of white space stands for one space. */
  addFlowing(text: string): void {
    const words = text.trim();
    if (!text.startsWith(words) || (text && !words)) this.separate(' ');
    this.add(words.replace(/\s{2,}|[^\S ]/g, ' '));
    if (!text.endsWith(words)) this.separate(' ');
  }

  add(text: string): void {
    if (!text) return;
    this.text += this.text ? this.gap + text : text;
    this.gap = '';
  }

  toString(): string {
    return this.text;
  }
}

/** The pieces that hold something, each starting a line. */
export function joinLines(pieces: (string | undefined)[]): string {
  return pieces
    .map((piece) => piece?.trim())
    .filter(Boolean)
    .join('\n');
}
