import { escapeUTF8 } from 'entities/escape';
import { javaFloat } from '../../java-float.js';
import type { Result } from './results.js';

/** No XML document can hold these, escaped or not. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const NAME_START = String.raw`A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff`;
const NOT_IN_NAME = new RegExp(String.raw`^[^${NAME_START}]|[^${NAME_START}\d.\-]`, 'g');

/** A parser would read a bare carriage return as a line feed. */
const escapeText = (text: string) => escapeUTF8(text.replace(FORBIDDEN, '\uFFFD')).replaceAll('\r', '&#13;');

/** A character that a name cannot have is spelled as SQL/XML spells it: a space is `_x0020_`. */
function elementName(name: string): string {
  const spell = (character: string) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return name.replace(NOT_IN_NAME, spell) || '_';
}

function elements([name, values]: Result['fields'][number]): string {
  const tag = elementName(name);
  return values.map((value) => `<${tag}>${escapeText(value)}</${tag}>`).join('');
}

export function resultsXml(results: readonly Result[]): string {
  const each = ({ fields, score }: Result) =>
    `<result>${fields.map(elements).join('')}<score>${javaFloat(score)}</score></result>`;
  return `<results>${results.map(each).join('')}</results>`;
}
