import { expect, test } from 'vitest';
import { rangeCache } from '../codec/range-cache.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { Deletions } from '../segment/deletions.js';
import { segmentBytes } from '../segment/testing/build-segment.js';
import { OpenViews } from './open-views.js';

test('a view that is closed leaves nothing in the cache, not even its deletions', () => {
  const schema = new Schema();
  const bytes = segmentBytes(['a', 'b'].map((id) => prepareDocument(schema, { id })));
  const deletions = new Deletions(2);
  deletions.add(0);
  const segment = { key: 0, place: 0, source: { bytes }, deletions: { key: 1, bytes: deletions.encode() } };

  const views = new OpenViews();
  const before = rangeCache.bytes;
  views.open({ id: 0, schema: schema.toJSON(), segments: [segment] });
  expect(views.run(0, undefined, 'search', [{ type: 'term', field: 'id', term: 'b' }])).toMatchObject({
    hits: [{ doc: 1 }],
  });
  expect(rangeCache.bytes).toBeGreaterThan(before);
  views.close(0);
  expect(rangeCache.bytes).toBe(before);
});
