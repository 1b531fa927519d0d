import { expect, test } from 'vitest';
import { extracted, outcomeOf, textOf, zipOf } from '../testing/extract.js';

const mimetype = 'application/vnd.oasis.opendocument.text';
const p = (text: string): string => `<text:p>${text}</text:p>`;

test('gives the body, then notes, boxes and the footers that are shown', async () => {
  const note = `<text:note><text:note-citation>1</text:note-citation>${p('note')}</text:note>`;
  const box = `<draw:frame><draw:text-box>${p('box')}</draw:text-box></draw:frame>`;
  const body = p(`one${note}<text:s/>sen<text:span>ten</text:span>ce${box}`);
  const odt = zipOf({
    mimetype,
    'content.xml': `<office:text><text:tracked-changes>${p('old')}</text:tracked-changes>${body}</office:text>`,
    'styles.xml': `<style:header style:display="false">${p('off')}</style:header><style:footer>${p('footer')}</style:footer>`,
    'meta.xml': '<dc:title>Plan</dc:title><dc:creator>Bob</dc:creator><meta:initial-creator>Ada</meta:initial-creator>',
  });
  expect(await extracted(odt)).toMatchObject({
    text: 'one sentence\nnote\nbox\nfooter',
    mediaType: mimetype,
    title: 'Plan',
    author: 'Ada',
  });
});

test('reads the flat form', async () => {
  const image = '<draw:frame><office:binary-data>AAAA</office:binary-data></draw:frame>';
  expect(await textOf(`<?xml version="1.0"?><office:document a="b">${p(`text${image}`)}</office:document>`)).toBe(
    'text',
  );
});

test('a file with a password is encrypted', async () => {
  const odt = zipOf({ mimetype, 'content.xml': 'x', 'META-INF/manifest.xml': '<manifest:encryption-data/>' });
  expect(await outcomeOf(odt)).toMatchObject({ reason: 'encrypted' });
});
