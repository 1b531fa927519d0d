import { expect, test } from 'vitest';
import { resultsXml } from './results-xml.js';
import { resultOf } from './results.js';

test('any document of an index that was filled in another way is well formed', () => {
  const document = '{"id":1,"unit price":[[9007199254740993],null],"1><":{"a":"<"},"größe":true,"none":[],"score":5}';
  expect(resultsXml([resultOf({ id: '1', document, score: 2 })])).toBe(
    '<results><result><id>1</id><unit_x0020_price>9007199254740993</unit_x0020_price>' +
      '<_x0031__x003E__x003C_>{&quot;a&quot;:&quot;&lt;&quot;}</_x0031__x003E__x003C_>' +
      '<größe>true</größe><score>2.0</score></result></results>',
  );
});
