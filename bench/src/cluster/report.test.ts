import { expect, it } from 'vitest';
import { spreadOf } from '../spread.js';
import { formatFigures } from './report.js';
import { countRequests, scaled } from './store-requests.js';

const logged = (request) =>
  `2026-01-01 7f  1 beast: 0x7f: 127.0.0.1 - test [01/Jan/2026] "${request} HTTP/1.1" 200 2\n`;

it("sorts the requests in Ceph's log, and refuses a log that has none", () => {
  const requests = ['PUT /b/k', 'POST /b/k?uploads', 'GET /b/?list-type=2', 'GET /b/?prefix=a&uploads=', 'HEAD /b/k'];
  const log = [...requests, 'DELETE /b/k', 'POST /b/?delete='].map(logged).join('another line\n');
  expect(countRequests(log)).toEqual({ put: 2, list: 2, get: 1, delete: 2, total: 7 });
  expect(() => countRequests('another line')).toThrow('shows no request');
});

it('says which goal is missed, and what the idle hour rests on', () => {
  const requests = countRequests(logged('GET /b/k'));
  const text = formatFigures({
    writes: 1,
    acknowledgedMs: spreadOf([1]),
    searchableMs: spreadOf([300, 1001]),
    requestsPer1000Writes: requests,
    idle: { measuredSeconds: 60, requestsPerHour: scaled(requests, 60) },
  });
  expect(text).toMatch(/met +MISSED/);
  expect(text).toMatch(/per idle hour +0 +0 +60 +0 +60 +\(scaled up from 60 idle seconds\)/);
});
