import { Parser } from 'htmlparser2';
import { joinLines, TextBuilder } from '../text/text-builder.js';

/** What the elements of an XML vocabulary mean for its text, by their names without a prefix. */
export interface Vocabulary {
  /** Characters count only inside these. */
  holders: string[];
  lines: string[];
  cells: string[];
  /** Empty elements that stand for a character. */
  characters: Record<string, string>;
  /** Notes and boxes that are anchored inside a sentence. Their text follows the rest, which keeps the sentence whole. */
  asides: string[];
  skipped: string[];
  isHidden?: (attributes: Record<string, string>) => boolean;
}

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  text: string;
}

export function readXmlText(xml: string, vocabulary: Vocabulary): string {
  const { holders, lines, cells, asides, skipped, isHidden } = vocabulary;
  const characters = new Map(Object.entries(vocabulary.characters));
  const [main, aside] = [new TextBuilder(), new TextBuilder()];
  const depth = { holder: 0, skipped: 0 };
  /** The depth of holders around each open aside, inside which the count starts again. */
  const outerHolders: number[] = [];
  const output = (): TextBuilder => (outerHolders.length > 0 ? aside : main);

  function cross(name: string, step: 1 | -1): void {
    if (asides.includes(name)) {
      aside.separate('\n');
      if (step === 1) outerHolders.push(depth.holder);
      depth.holder = step === 1 ? 0 : (outerHolders.pop() ?? 0);
    } else {
      if (holders.includes(name)) depth.holder += step;
      if (lines.includes(name)) output().separate('\n');
      else if (cells.includes(name)) output().separate('\t');
      else if (step === 1) output().add(characters.get(name) ?? '');
    }
  }

  new Parser(
    {
      onopentag(name, attributes) {
        if (depth.skipped > 0 || skipped.includes(localName(name)) || isHidden?.(attributes)) depth.skipped++;
        else cross(localName(name), 1);
      },
      onclosetag(name) {
        if (depth.skipped > 0) depth.skipped--;
        else cross(localName(name), -1);
      },
      ontext(text) {
        if (depth.holder > 0 && depth.skipped === 0) output().addFlowing(text);
      },
    },
    { xmlMode: true },
  ).end(xml);
  return joinLines([main.toString(), aside.toString()]);
}

/** The elements whose names, without a prefix, match, in document order. */
export function elementsOf(xml: string, names: RegExp): XmlElement[] {
  const found: XmlElement[] = [];
  const open: XmlElement[] = [];
  new Parser(
    {
      onopentag(name, attributes) {
        const element = { name: localName(name), attributes, text: '' };
        if (!names.test(element.name)) return;
        found.push(element);
        open.push(element);
      },
      onclosetag(name) {
        if (names.test(localName(name))) open.pop();
      },
      ontext(text) {
        const innermost = open.at(-1);
        if (innermost) innermost.text += text;
      },
    },
    { xmlMode: true },
  ).end(xml);
  return found;
}

/** The text of the first such element that has any. */
export function firstText(xml: string, names: RegExp): string | undefined {
  return elementsOf(xml, names).find(({ text }) => text.trim())?.text;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
