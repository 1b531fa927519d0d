import { decodeHTMLStrict } from 'entities/decode';
import { Parser } from 'htmlparser2';
import type { Content } from '../extraction.js';
import { joinLines, TextBuilder } from '../text/text-builder.js';
import { readOfficeText } from './office-open-xml.js';
import { readFlatOpenDocument } from './open-document.js';

/** A document type with declarations of its own, whose `>` signs the parser would take for its end. */
const INTERNAL_SUBSET = /<!DOCTYPE[^[>]{0,1000}\[([^]*?)\]\s*>/;
const ENTITY_DECLARATION = /<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)')/g;
const REFERENCE = /&(#?[\w.:-]+);/g;
const MAX_ENTITY_LENGTH = 4096;
const PROLOGUE_LENGTH = 4096;

const MACHINE_ATTRIBUTE = /^(?:xmlns|xsi:|xml:)/;
const SVG_CODE = ['script', 'style'];

/** The text of every element, each apart from the next, and then comments and the values of attributes. */
export function readXml(xml: string): Content {
  const prologue = xml.slice(0, PROLOGUE_LENGTH);
  if (/<office:document\s/.test(prologue)) return readFlatOpenDocument(xml);
  if (prologue.includes('progid="Word.Document"')) return { text: readOfficeText(xml) };

  const subset = prologue.includes('<!DOCTYPE') ? INTERNAL_SUBSET.exec(xml) : null;
  const entities = declaredEntities(subset?.[1] ?? '');
  const isPicture = /^(?:[^<]|<[!?])*<svg[\s>]/.test(prologue);
  const body = new TextBuilder();
  const values = new Set<string>();
  const fields = new Map<string, string>();
  let current = '';
  let inCdata = false;

  function cross(opened: string): void {
    body.separate(' ');
    current = opened;
  }
  const parser = new Parser(
    {
      onopentagname: cross,
      onclosetag: () => cross(''),
      oncdatastart: () => (inCdata = true),
      oncdataend: () => (inCdata = false),
      oncomment(comment) {
        if (!isPicture) values.add(comment);
      },
      onattribute(name, value) {
        if (!isPicture && !MACHINE_ATTRIBUTE.test(name)) values.add(expand(value, entities));
      },
      ontext(raw) {
        if (isPicture && SVG_CODE.includes(current)) return;
        if (/^\s*\n\s*$/.test(raw)) return body.separate('\n');
        const text = inCdata ? raw : expand(raw, entities);
        body.addFlowing(text);
        if (current && !fields.has(current) && text.trim()) fields.set(current, text);
      },
    },
    { xmlMode: true, decodeEntities: false },
  );
  parser.end(subset ? xml.replace(subset[0], '') : xml);

  return {
    text: joinLines([body.toString(), ...values]),
    title: fields.get('dc:title') ?? fields.get('title'),
    author: fields.get('dc:creator') ?? fields.get('author'),
  };
}

/** Only entities whose value is written in place. One that names a file or an address is never read. */
function declaredEntities(subset: string): Map<string, string> {
  const entities = new Map<string, string>();
  for (const [, name = '', doubleQuoted, singleQuoted] of subset.matchAll(ENTITY_DECLARATION)) {
    const value = (doubleQuoted ?? singleQuoted ?? '').slice(0, MAX_ENTITY_LENGTH).replace(/<[^<>]*>/g, ' ');
    // The cut keeps entities that are built from others from growing tenfold at each step.
    entities.set(name, expand(value, entities).slice(0, MAX_ENTITY_LENGTH));
  }
  return entities;
}

/** HTML's names are known too, since the DTDs that we do not read mostly define those. Any other name is a gap. */
function expand(text: string, entities: Map<string, string>): string {
  return text.replace(REFERENCE, (reference, name: string) => {
    const value = entities.get(name) ?? decodeHTMLStrict(reference);
    return value === reference ? ' ' : value;
  });
}
