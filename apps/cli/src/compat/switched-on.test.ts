import { expect, test } from 'vitest';
import { switchedOn } from './switched-on.js';

test.each([
  [{ dbpediaLookupConfig: 'config.yml' }, '--dbpedia-lookup-config needs --dbpedia-lookup-index'],
  [{ dbpediaLookupIndex: 'lookup' }, '--dbpedia-lookup-index needs --dbpedia-lookup-config'],
])('%j alone is refused', (settings, message) => expect(switchedOn(settings)).rejects.toThrow(message));
