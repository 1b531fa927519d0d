import { expect, test } from 'vitest';
import { extracted, textOf } from '../testing/extract.js';

const r = String.raw;

test.for([
  ['escapes inside words', r`caf\'e9 {\b hy}\-phen \{x\}\tab y\par z`, 'café hyphen {x}\ty\nz'],
  ["the document's code page", r`\ansicpg1251 \'e4\'e0`, 'да'],
  ["each font's code page", r`{\fonttbl{\f1\fcharset128 A;}{\f2\fcharset161 B;}}{\f1\'83\\\'93\'fa}\f2\'e1`, 'ソ日α'],
  ['Unicode without its fallback', "\\u1076?{\\uc2\\u26085\\'93\\'fa}\\uc0\\u-10179\\u-8638 !", 'д日🙂!'],
  ['a fallback that is a named character', 'don\\u8217\\rquote t \\u1076\\par a', 'don’t д\na'],
  [
    'asides after the body',
    r`{\header top}one {\footnote note}line{\shp{\*\shpinst{\sp{\sn a}}{\shptxt box}}}`,
    'one line\ntop\nnote\nbox',
  ],
  ['what is not shown', r`{\*\new x}{\pict\bin2 }}ff}{\deleted old}{\field{\*\fldinst URL}{\fldrslt link}}`, 'link'],
])('%s', async ([, body, expected]) => {
  expect(await textOf(`{\\rtf1\\ansi ${body}}`)).toBe(expected);
});

test('gives the title and author', async () => {
  const rtf = '{\\rtf1{\\info{\\upr{\\title ?}{\\*\\ud{\\title \\u1103?}}}{\\author Ada}{\\operator Bob}}text}';
  expect(await extracted(rtf)).toMatchObject({ text: 'text', title: 'я', author: 'Ada' });
});
