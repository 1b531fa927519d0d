import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { docxOf, extracted, outcomeOf, textOf, wordParagraph } from '../testing/extract.js';

function messageWith(attachments: Record<string, Uint8Array>): Buffer {
  const parts = Object.entries(attachments).map(
    ([name, bytes]) =>
      `--b\nContent-Type: application/octet-stream; name="${name}"\nContent-Transfer-Encoding: base64\n\n` +
      `${Buffer.from(bytes).toString('base64')}\n`,
  );
  const head = 'Subject: files\nContent-Type: multipart/mixed; boundary=b\n\n--b\nContent-Type: text/html\n\n<p>body\n';
  return Buffer.from(`${head}${parts.join('')}--b--\n`);
}

test('decodes headers and the body', async () => {
  const message = [
    'From: =?utf-8?Q?Zo=C3=AB?= <zoe@example.org>',
    'Subject: =?iso-8859-1?Q?R=E9sum=E9?=',
    'Content-Type: text/plain; charset=windows-1252',
    'Content-Transfer-Encoding: quoted-printable',
    '',
    '=93c=9Cur=94 bro=',
    'ken',
  ].join('\r\n');
  const expected = { text: 'Résumé\nZoë zoe@example.org\n“cœur” broken', title: 'Résumé', author: 'Zoë' };
  expect(await extracted(message)).toMatchObject(expected);
});

test('reads attachments, and passes over those that give no text', async () => {
  const message = messageWith({
    'a.docx': docxOf(wordParagraph('in Word')),
    'b.pdf': Buffer.from('%PDF-1.4 broken'),
    'c.eml': messageWith({ 'd.txt': Buffer.from('nested') }),
  });
  expect(await textOf(message)).toBe('files\nbody\na.docx\nin Word\nb.pdf\nc.eml\nfiles\nbody\nd.txt\nnested');
});

test('attachments share the limit on unpacked size', async () => {
  const docx = docxOf(wordParagraph('word '.repeat(1000)));
  const limits = { maxUnpackedBytes: 8000 };
  expect(await outcomeOf(messageWith({ a: docx }), 'm', limits)).toMatchObject({ ok: true });
  expect(await outcomeOf(messageWith({ a: docx, b: docx }), 'm', limits)).toMatchObject({ reason: 'too-large' });
});

test.for(['windows-1251', 'utf-16'])('reads a message in %s that declares no charset', async (encoding) => {
  const body = 'Сегодня утром мы пошли в магазин за хлебом.';
  expect(await textOf(iconv.encode(`Subject: note\n\n${body}`, encoding), 'a.eml')).toBe(`note\n${body}`);
});

test('keeps the body of a message whose boundaries are wrong', async () => {
  expect(await textOf('Subject: a\nContent-Type: multipart/mixed; boundary=x\n\n--y\n\nstill here')).toContain(
    'still here',
  );
});

test('reads every message of a mailbox', async () => {
  const entry = (word: string) => `From a@example.org Mon Jan  1 10:00:00 2024\nSubject: ${word}\n\n${word} body\n\n`;
  expect(await textOf(entry('one') + entry('two'), 'inbox.mbox')).toBe('one\none body\ntwo\ntwo body');
});
