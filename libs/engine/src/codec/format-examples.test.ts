import { expect, test } from 'vitest';
import { prepareDocument } from '../schema/prepare-document.js';
import { buildSegment } from '../segment/testing/build-segment.js';
import { TEST_SCHEMA } from '../testing/random-documents.js';

function sectionOf(documents, field, section) {
  const segment = buildSegment(documents.map((document, i) => prepareDocument(TEST_SCHEMA, { id: i, ...document })));
  return segment.file.read(...segment.field(field).entry.terms[section]).toString('hex');
}

test('postings are the bytes in postings-format.ts', () => {
  const documents = [{}, {}, { prose: 'the the the the fox' }, {}, {}, {}, {}, { prose: 'the fox the fox' }];
  expect(sectionOf(documents, 'prose', 'postings')).toBe('03012202' + '038c00');
});

test('a dictionary block is the bytes in dictionary-format.ts', () => {
  const hex = sectionOf([{}, { tag: ['apple', 'ant'] }], 'tag', 'blocks');
  expect(hex).toBe('0b' + '0003616e74' + '010470706c65' + '0102' + '0102');
});
