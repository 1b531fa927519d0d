import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readServerConfig } from './server-config.js';

const folder = mkdtempSync(join(tmpdir(), 'skerry-lookup-'));
const path = join(folder, 'config.yml');
afterAll(() => rmSync(folder, { recursive: true }));

const FIELDS = 'lookupFields: [{ name: label, tokenize: true }]\n';

function read(content: string | Buffer) {
  writeFileSync(path, content);
  return readServerConfig(path, tmpdir(), { maxLimit: 10_000, extractTimeoutMs: 60_000 });
}

test('what is absent or empty takes the documented value', async () => {
  expect(await read(`${FIELDS}indexPath: ./index\nminScore:\nboostFormula: ''`)).toEqual({
    folder,
    indexPath: join(folder, 'index'),
    exactMatchBoost: 10,
    prefixMatchBoost: 7,
    fuzzyMatchBoost: 1,
    fuzzyEditDistance: 2,
    fuzzyPrefixLength: 2,
    maxResults: 10_000,
    maxResultsCap: Infinity,
    minScore: 0.1,
    format: 'JSON',
    lookupFields: [expect.objectContaining({ type: 'text', weight: 1, queryByDefault: false, aliases: [] })],
    warnings: [],
  });
});

test('numbers and booleans may be quoted, and the file may be UTF-16', async () => {
  const text = '\ufeffmaxResults: "5"\r\nqueryFields:\r\n  - { name: größe, weight: ".2", exact: yes, type: URI }\r\n';
  expect(await read(Buffer.from(text, 'utf16le'))).toMatchObject({
    maxResults: 5,
    lookupFields: [{ name: 'größe', weight: 0.2, exact: true, type: 'uri' }],
  });
});

test('an unknown format is warned of', async () => {
  expect((await read(`${FIELDS}format: JSON.`)).warnings).toEqual([expect.stringContaining('acts as JSON_RAW')]);
});

test.each([
  ['boostFormula: sqrt(', /"boostFormula" does not compile: Could not parse/],
  ['boostFormula: 2 * _score', /"boostFormula" does not compile: .*_score/],
  ['formatTemplate: absent.xsl', /"formatTemplate" .*absent\.xsl does not load: no such file/],
])('refuses %s with the reason', (line, problem) => expect(read(FIELDS + line)).rejects.toThrow(problem));

test.each([
  ['', '"lookupFields" is missing'],
  ['- a', 'the whole must be keys and values'],
  [`${FIELDS}maxresults: 5`, '"maxresults" is not a known key'],
  [`${FIELDS}fuzzyEditDistance: 3`, '"fuzzyEditDistance" must be a whole number from 0 to 2'],
  [`${FIELDS}minScore: 0,1`, '"minScore" must be a number'],
  [`${FIELDS}maxResults: 10001`, '"maxResults" is over 10000. Lower it, or raise --max-limit'],
  [`${FIELDS}queryFields: []`, '"queryFields" is another name for "lookupFields". Keep one'],
  ['lookupFields: [{ nmae: a }]', '"lookupFields[0].nmae" is not a known key'],
  ['lookupFields: [{ weight: 1 }]', '"lookupFields[0].name" is missing'],
  ['lookupFields: [{ name: a, weight: -1 }]', '"lookupFields[0].weight" must be a number, 0 or more'],
  ['lookupFields: [{ name: a, exact: maybe }]', '"lookupFields[0].exact" must be true or false'],
  ['lookupFields: [{ name: a, aliases: b }]', '"lookupFields[0].aliases" must be a list'],
  [
    Buffer.from('lookupFields: [{ name: größe }]', 'latin1'),
    '"lookupFields[0].name" is not UTF-8. Save the file as UTF-8',
  ],
])('refuses %s', (content, problem) => expect(read(content)).rejects.toThrow(`In ${path}: ${problem}.`));
