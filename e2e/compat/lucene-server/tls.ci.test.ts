import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { makeCertificate } from '../../testing/certificates.js';
import { answerOf, BIG_ENDIAN, LuceneServer, named } from '../../testing/lucene-server.js';
import { Scratch } from '../../testing/scratch.js';

it('speaks TLS on both ports, and to a replica that trusts its authority', async () => {
  const scratch = new Scratch();
  const authority = makeCertificate(scratch, 'authority');
  const { cert, key } = makeCertificate(scratch, 'primary', authority);
  const primary = new LuceneServer(['--tls-cert', cert, '--tls-key', key]);
  const replica = new LuceneServer(['--tls-ca', authority.cert, '--request-hosts', '127.0.0.1']);
  await Promise.all([primary.start(), replica.start()]);
  onTestFinished(() => Promise.all([primary.stop(), replica.stop()]).then(() => scratch.remove()));
  const ca = readFileSync(authority.cert);
  async function send(command: string, body = {}) {
    const sent = request(`${primary.url.replace('http', 'https')}/${command}`, { method: 'POST', ca });
    const [response] = await once(sent.end(JSON.stringify({ indexName: 'main', ...body })), 'response');
    return JSON.parse(await text(response));
  }
  await send('createIndex');
  await send('registerFields', { fields: { id: { type: 'atom', store: true } } });
  await send('startIndex', { mode: 'primary', primaryGen: 0 });

  const socket = connect({ host: '127.0.0.1', port: primary.binaryPort, ca, allowHalfOpen: true });
  socket.end(Buffer.concat([BIG_ENDIAN, Buffer.from(`${named('bulkCSVAddDocument')},main\nid\nsecure\n`)]));
  expect((await answerOf(socket)).status).toBe(0);
  expect(await primary.csv('main', 'id\nplain\n')).toBeUndefined();

  const { version } = await send('writeNRTPoint');
  const copy = replica.index('main');
  await copy.ok('createIndex');
  await copy.ok('startIndex', {
    mode: 'replica',
    primaryGen: 0,
    primaryAddress: '127.0.0.1',
    primaryPort: primary.binaryPort,
  });
  expect(await copy.values('id', { searcher: { version } })).toEqual(['secure']);
});
