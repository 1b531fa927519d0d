import { expect, test } from 'vitest';
import { extracted, textOf } from '../testing/extract.js';

test('gives elements apart, then attributes and comments', async () => {
  const xml =
    '<book xmlns="urn:x" id="b7"><title>Tom &amp; Jos&#233;</title><!--draft--><a>1</a><a><![CDATA[&lt;]]></a></book>';
  expect(await extracted(xml)).toMatchObject({ text: 'Tom & José 1 &lt;\nb7\ndraft', title: 'Tom & José' });
});

test('expands entities that are declared in place, and reads no others', async () => {
  const doctype = `<!DOCTYPE a [<!ENTITY us "Acme &amp; Co"><!ENTITY file SYSTEM "${import.meta.url}">]>`;
  expect(await textOf(`<?xml version="1.0"?>${doctype}<a>&us; &file; caf&eacute;</a>`)).toBe('Acme & Co café');
});

test('entities built from entities stay small', async () => {
  const levels = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
  const text = await textOf(`<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e0 "ha">${levels.join('')}]><a>&e12;</a>`);
  expect(text).toBe('ha'.repeat(2048));
});

test('a drawing gives its labels only', async () => {
  const svg = '<svg width="9"><style>a{}</style><path d="M0 0"/><text>label</text></svg>';
  expect(await extracted(svg)).toMatchObject({ text: 'label', mediaType: 'image/svg+xml' });
});
