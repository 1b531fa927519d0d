import { Load } from '@skerry/service/bare';
import { expect, it } from 'vitest';
import { Place } from './place.js';

it('gives slow clients half of the places, and takes back all that one had', () => {
  const load = new Load({ maxRequests: 2, maxBufferBytes: 1 << 20 });
  const [first, second] = [new Place(load, 100), new Place(load, 100)];
  first.resize(1 << 20);
  for (const place of [first, second, first, second, first, first]) place.waited(50);
  expect(() => second.waited(1)).toThrow('slow streams have half of --max-requests');

  first[Symbol.dispose]();
  expect([load.requests.taken, load.slowStreams.taken, load.heldBytes]).toEqual([1, 0, 0]);
});
