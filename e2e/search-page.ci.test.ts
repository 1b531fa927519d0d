import { cpSync, rmSync, utimesSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { expectAccessible, launchChromium, texts, visit } from './testing/browser.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const HOSTILE_FOLDER = '<b onmouseover=alert(1)>&amp; "x" #%2F?';
const HOSTILE_NAME = '<img src=x onerror=alert(1)> puffin.txt';
const HOSTILE_TEXT =
  'A puffin <script>alert(1)</script> </mark><mark>x</mark> &lt;b&gt; <a href="javascript:alert(1)">y</a>';
const LOG_LINES = 20_000;

const scratch = new Scratch();
let server: Server;
let browser;

beforeAll(async () => {
  cpSync(new URL('../../shared/documents/files', import.meta.url), scratch.folder('files/samples'), {
    recursive: true,
  });
  scratch.write(`files/${HOSTILE_FOLDER}/${HOSTILE_NAME}`, HOSTILE_TEXT);
  scratch.write(`files/${HOSTILE_FOLDER}/<i>broken.pdf`, '%PDF-1.7 and no more');
  const line = (_, i) =>
    `Line ${i} of the keeper's log: ${i % 5000 === 4999 ? 'a gannet dived' : 'the sea was calm all day'}.`;
  scratch.write('files/notes/log.txt', Array.from({ length: LOG_LINES }, line).join('\n'));
  utimesSync(scratch.write('files/notes/old/birds.txt', 'The gannet nests on ledges.'), 1e9, 1e9);
  [server, browser] = await Promise.all([Server.start({ folders: [scratch.path('files')] }), launchChromium()]);
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.stop()]);
  scratch.remove();
});

const open = (address = '', options = {}) => visit(browser, `${server.url}/${address}`, options);
const box = (page) => page.getByRole('searchbox');
const titles = (page) => page.locator('.result h2 a');
const pane = (page) => page.getByRole('region', { name: 'Document' });
const button = (page, name) => page.getByRole('button', { name });
const addressOf = (page) => new URL(page.url()).search;

test('the page is checked at each visit, its assets are kept, and nothing else is served', async () => {
  const { text, headers } = await server.call('GET', '/');
  expect(headers.get('cache-control')).toBe('no-cache');
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);

  const [script] = /\/assets\/[\w-]+\.js/.exec(text);
  const [gzipped, plain] = await Promise.all(
    ['gzip', 'br, gzip;q=0'].map((accepted) => server.call('GET', script, undefined, { 'accept-encoding': accepted })),
  );
  expect([gzipped, plain].map((reply) => reply.headers.get('content-encoding'))).toEqual(['gzip', null]);
  expect(gzipped.text).toBe(plain.text);
  expect(plain.headers.get('cache-control')).toContain('immutable');
  for (const name of ['index-old.js', '..%2Findex.html', '..%2F..%2Fpackage.json']) {
    const missing = await server.call('GET', `/assets/${name}`);
    expect([missing.status, missing.headers.get('cache-control')]).toEqual([404, 'no-store']);
  }
});

test('finds real files as one types, narrows them, and keeps each step in the address', async () => {
  const page = await open();
  await texts(page.getByRole('status')).toEqual(['44 files']);
  await button(page, 'Show more').click();
  await texts(titles(page)).toHaveLength(40);
  expect(new Set(await titles(page).allTextContents()).size).toBe(40);

  await box(page).pressSequentially('tik');
  await button(page, /^tika$/).click();
  const { hits } = await server.ok('POST', 'files/search', { query: 'tika' });
  const names = hits.map(({ document }) => document.name);
  expect(names).toEqual(expect.arrayContaining(['testPDF.pdf', 'testWORD.docx']));
  await texts(titles(page)).toEqual(names);
  await texts(page.locator('.snippet mark')).toContain('Tika');

  await page.getByRole('checkbox', { name: 'PDF 1' }).check();
  await texts(titles(page)).toEqual(['testPDF.pdf']);
  await page.getByRole('checkbox', { name: 'DOCX 1' }).check();
  await page.getByLabel('Sort').selectOption('Smallest first');
  await texts(titles(page)).toEqual(['testWORD.docx', 'testPDF.pdf']);
  expect(addressOf(page)).toBe('?q=tika+&f.extension=pdf&f.extension=docx&sort=size');
  await expectAccessible(page);

  await page.reload();
  await texts(titles(page)).toEqual(['testWORD.docx', 'testPDF.pdf']);
  for (const address of [
    '?q=tika+&f.extension=pdf&f.extension=docx',
    '?q=tika+&f.extension=pdf',
    '?q=tika+',
    '?q=tik',
    '',
  ]) {
    await page.goBack();
    expect(addressOf(page)).toBe(address);
  }
  await texts(page.getByRole('status')).toEqual(['44 files']);
  await page.goForward();
  await texts(titles(page)).toContain('testPDF.pdf');
  expect(await box(page).inputValue()).toBe('tik');
});

test('narrows by language, folder and date, and says when the filters leave nothing', async () => {
  const page = await open();
  await page.getByRole('checkbox', { name: /^Greek/ }).check();
  await texts(titles(page)).toEqual(['europarl-el.txt']);
  await box(page).fill('gannet');
  await page.getByRole('link', { name: 'Show 2 results without them' }).click();
  await button(page, 'notes 2').click();
  await button(page, 'old 1').click();
  await texts(titles(page)).toEqual(['birds.txt']);
  await button(page, 'Folder: old').click();
  await page.getByRole('checkbox', { name: 'Past week 1' }).check();
  await texts(titles(page)).toEqual(['log.txt']);
});

test('steps through the matches of a long document, and explains its score, by keyboard alone', async () => {
  const page = await open('?sort=size');
  await box(page).waitFor();
  await page.keyboard.press('/');
  await box(page).fill('"gannet dived" OR ledges');
  await texts(titles(page)).toEqual(['birds.txt', 'log.txt']);
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);

  const current = page.locator('mark[aria-current]');
  for (const [key, match] of [
    ['', 1],
    ['n', 2],
    ['p', 1],
    ['p', 4],
  ]) {
    if (key) await page.keyboard.press(key);
    await texts(pane(page).getByRole('status')).toEqual([`${match} of 4`]);
    await texts(current).toEqual(['gannet dived']);
    expect(await current.evaluate((mark) => mark.previousSibling.data)).toMatch(
      new RegExp(`Line ${match * 5000 - 1} [^\\n]*$`),
    );
    const { y } = await current.boundingBox();
    expect([y > 180, y < 800]).toEqual([true, true]);
  }
  const linesShown = async () => (await page.locator('.reader').textContent()).split('\n').length;
  const atFirst = await linesShown();
  expect(atFirst).toBeLessThan(LOG_LINES / 10);
  await button(page, 'Show earlier text').press('Enter');
  await expect.poll(linesShown, { timeout: 60_000 }).toBeGreaterThan(atFirst);

  await button(page, 'Why this result').press('Enter');
  await texts(page.locator('.contributions li')).toEqual([
    expect.stringMatching(/gannet dive.* in contents.*found 4 times here/),
  ]);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await texts(page.locator('a:focus')).toEqual(['log.txt']);
  await page.keyboard.press('/');
  await page.keyboard.press('Escape');
  await texts(page.getByRole('status')).toEqual(['44 files']);
});

test('opens a very large file at its best passages, and the rest when asked', async () => {
  const found = () => expect.poll(() => server.ids('files', 'petrel'), { timeout: 60_000, interval: 250 });
  const blank = ' '.repeat(10_500_000);
  const path = scratch.write('files/huge.txt', `A petrel.${blank}Nothing here.${blank}Another petrel.`);
  onTestFinished(async () => {
    rmSync(path);
    await found().toEqual([]);
  });
  await found().toEqual(['huge.txt']);
  const page = await open('?q=petrel');
  await titles(page).click();
  await texts(page.locator('.reader p')).toEqual(['A petrel.', 'Another petrel.']);
  await button(page, 'Load all of it').click();
  await button(page, 'Load all of it').waitFor({ state: 'detached' });
  await button(page, 'Next match').click();
  await texts(page.locator('.reader p:has([aria-current])')).toEqual(['Another petrel.']);
  await button(page, 'Show earlier text').waitFor();
});

test('lays out more of a document as one scrolls, even if the query does not find it', async () => {
  const page = await open('?q=puffin&doc=notes/log.txt');
  await pane(page).getByText('Line 0 of').waitFor();
  expect(await pane(page).getByText('Line 900 of').count()).toBe(0);
  await page.keyboard.press('End');
  await pane(page).getByText('Line 900 of').waitFor();
});

test('shows the files that failed, and why', async () => {
  const page = await open();
  await page.getByRole('link', { name: 'Status' }).click();
  const failures = page.locator('.failures li');
  await texts(failures).toHaveLength(5);
  await texts(failures.locator('bdi')).toContain(`${HOSTILE_FOLDER}/<i>broken.pdf`);
  await texts(page.locator('dl div')).toEqual(expect.arrayContaining(['Files44', 'Pending0', 'Replica lagNone']));
  await button(page, 'No text 1').click();
  await texts(failures).toEqual([expect.stringMatching(/test-ocr-notext.pdf.*Run OCR/)]);
  await expectAccessible(page);

  const ground = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await ground();
  await button(page, 'Use the dark theme').click();
  await page.reload();
  await button(page, 'Use the light theme').waitFor();
  expect(await ground()).not.toBe(light);

  await box(page).fill('name:"test-protected.pdf"');
  await texts(titles(page)).toEqual(['test-protected.pdf']);
  await titles(page).click();
  await pane(page).getByText('The file needs a password.').waitFor();
});

test('hostile names and text stay text, on a phone too', async () => {
  const page = await open('?q=puffin', { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true });
  await texts(titles(page)).toEqual([HOSTILE_NAME]);
  await texts(page.locator('.snippet')).toEqual([expect.stringContaining(HOSTILE_TEXT)]);
  await button(page, 'Filters').tap();
  await button(page, HOSTILE_FOLDER).tap();
  await button(page, `Folder: ${HOSTILE_FOLDER}`).waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await titles(page).tap();
  await page.reload();
  await texts(page.locator('.reader')).toEqual([HOSTILE_TEXT]);
  await texts(page.locator('.reader mark')).toEqual(['puffin']);
  expect(await page.locator('main :is(img, script, i, [onmouseover], [href^=javascript])').count()).toBe(0);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Close the document' }).tap();
  await box(page).fill('"<img src=x> nowhere"');
  await texts(page.locator('.empty-state h2')).toEqual(['Nothing found for “"<img src=x> nowhere"”']);
});

test('corrects a misspelling, and points at the fault in a query', async () => {
  const page = await open('?q=gannte+ledg', { expectedErrors: /status of 400/ });
  await texts(page.locator('.correction a')).toEqual(['gannet ledg']);
  await texts(titles(page)).toEqual(['birds.txt']);

  await button(page, 'Lucene').click();
  await box(page).fill('puffin AND (script');
  await texts(page.getByRole('alert').locator('p, .fault')).toEqual(['This "(" is never closed.', '(']);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Search it as plain words' }).click();
  await texts(titles(page)).toEqual([HOSTILE_NAME]);
});

test('keeps its results while the next are on their way, and drops an answer that is overtaken', async () => {
  const page = await open('?q=ledges');
  await texts(titles(page)).toEqual(['birds.txt']);
  const isSlow = (request) => request.url().endsWith('/search') && request.postData().includes('calm');
  await page.route('**/search', (route) => isSlow(route.request()) || route.continue());
  await Promise.all([page.waitForRequest(isSlow), box(page).fill('calm')]);
  expect(await titles(page).allTextContents()).toEqual(['birds.txt']);
  await Promise.all([page.waitForEvent('requestfailed', isSlow), box(page).fill('puffin')]);
  await texts(titles(page)).toEqual([HOSTILE_NAME]);
});

test('makes titles, facets and sorts for an imported table', async () => {
  const rows = Array.from(
    { length: 30 },
    (_, i) => `${i},Rock ${i},${i * 10},${i % 3},${i < 5},${2020 + (i % 2)}-05-01`,
  );
  const csv = ['id,island_name,height,huts,lit,surveyed', ...rows].join('\n');
  await server.ok('POST', 'rocks%20%26%20isles/documents?wait=true', csv, { 'content-type': 'text/csv' });
  const page = await open('?q=rock');
  await page.getByLabel('Index', { exact: true }).selectOption('rocks & isles');
  await texts(page.getByRole('status')).toEqual(['30 results']);
  const choose = (facet, name) =>
    page.getByRole('group', { name: facet, exact: true }).getByRole('checkbox', { name }).check();
  await choose('Height', '0 to 100 10');
  await choose('Lit', 'No 5');
  await choose('Surveyed', '2021 3');
  await choose('Huts', '1 1');
  await choose('Huts', '0 1');
  await page.getByLabel('Sort').selectOption('Height, highest first');
  await texts(titles(page)).toEqual(['Rock 9', 'Rock 7']);
  await titles(page).first().click();
  await texts(page.locator('.reader p')).toEqual(['9', 'Rock 9', '90', '0', 'false', '2021-05-01']);
  await expectAccessible(page);
});

test("the API's reference sends a form's request, and shows the answer as text", async () => {
  const page = await open('docs', { expectedErrors: /status of 404/ });
  const form = page.locator('#search form');
  await form.getByLabel('Body').fill('{"query": "puffin", "return": ["name"]}');
  await button(form, 'Send').click();
  await texts(form.getByRole('status')).toEqual([expect.stringMatching(/^200 OK/)]);
  const { hits } = JSON.parse(await form.locator('.answer').innerText());
  expect(hits).toMatchObject([{ document: { name: HOSTILE_NAME } }]);
  await texts(form.locator('.command')).toEqual([expect.stringContaining(`'${server.url}/v1/indexes/files/search'`)]);

  await form.getByLabel('index', { exact: true }).fill('no/such');
  await button(form, 'Send').click();
  await texts(form.locator('.failed, .answer')).toEqual([
    expect.stringMatching(/^404/),
    expect.stringContaining('"code": "index-not-found"'),
  ]);
});

test('asks for a key, follows the indexing, and outlasts the server', async () => {
  const options = { folders: [scratch.folder('guarded')], data: scratch.path('data'), flags: ['--read-key', 'sesame'] };
  let guarded = await Server.start(options);
  try {
    const page = await visit(browser, `${guarded.url}/?q=tern`, { expectedErrors: /status of 401|net::ERR_/ });
    const key = page.getByLabel('Key');
    await key.fill('wrong');
    await key.press('Enter');
    await texts(page.getByRole('alert')).toEqual(['The server does not know that key.']);
    await expectAccessible(page);
    await key.fill('sesame');
    await key.press('Enter');
    await page.getByText('There are no files yet').waitFor();
    await page.reload();
    await page.getByText('There are no files yet').waitFor();
    expect([addressOf(page), await page.evaluate(() => localStorage.length)]).toEqual(['?q=tern', 0]);

    // A real backlog would be gone before the page had polled.
    await page.route('**/v1/indexes', async (route) => {
      const [files] = await (await route.fetch()).json();
      await route.fulfill({ json: [{ ...files, pending: 1200 }] });
    });
    await texts(page.locator('.progress, .empty-state h2')).toEqual([
      expect.stringContaining('1,200 changes to go'),
      'Nothing yet',
    ]);
    await page.unrouteAll({ behavior: 'wait' });

    await guarded.stop();
    await page.getByRole('alert').getByText('The server does not answer.').waitFor();
    scratch.write('guarded/tern.txt', 'An arctic tern');
    guarded = await Server.start({ ...options, flags: [...options.flags, '--port', new URL(guarded.url).port] });
    await texts(titles(page)).toEqual(['tern.txt']);
    expect(await page.getByRole('alert').count()).toBe(0);

    await page.getByRole('link', { name: 'Status' }).click();
    await button(page, 'Forget the key').click();
    await page.reload();
    await key.waitFor();
  } finally {
    await guarded.stop();
  }
});
