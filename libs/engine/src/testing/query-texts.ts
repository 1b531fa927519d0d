import fc from 'fast-check';

const list = (text: string): fc.Arbitrary<string> => fc.constantFrom(...text.split(' '));
const joined = (...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> =>
  fc.tuple(...parts).map((texts) => texts.join(''));
const sometimes = (part: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, part);

const word = list(
  String.raw`a B the Dogs agreed its wi-fi c++ 3.14 É 日本語 𐐀x a&&b and TO \AND a\:b a\ b \u0041b \* \\ \" , | x\/y`,
);
const words = fc.array(word, { maxLength: 4 }).map((texts) => texts.join(' '));
const rangeEnd = list(String.raw`a B * "*" \* TO -5 "a,b" 10:30`);
const value = list('0 1 7 2024 2024-03 1.5 1e18 1e999 9007199254740993 true "-3" "2024-03-05T10:30Z"');
const rangeOf = (end: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  joined(list('[ {'), end, fc.constant(' TO '), end, list('] }'));
const boost = list('^2 ^0.5 ^1 ^0 ^10.25 ^0.0000001');
const tilde = list('~ ~0 ~1 ~2 ~3 ~0.5 ~0.8 ~x');

const operand = fc.oneof(
  { arbitrary: word, weight: 5 },
  joined(word, tilde),
  joined(fc.constant('"'), words, fc.constant('"'), sometimes(tilde)),
  joined(sometimes(list('* ?')), word, list('* ? *b ?* **')),
  list(String.raw`/a.*/ /[A-C]+|x/ /a\/b/ /\d+/ // /~(a)&.{2}/`),
  rangeOf(rangeEnd),
);

function wellFormed(typed: boolean): fc.Arbitrary<string> {
  const field = sometimes(list(typed ? 'title: prose: tag: id: prose::' : 'title: prose:'));
  const typedClause = joined(list('count: price: when: flag:'), fc.oneof(value, rangeOf(value), fc.constant('*')));
  return fc.letrec<{ clause: string; clauses: string }>((tie) => ({
    clause: joined(
      sometimes(fc.constantFrom('+', '-', '!', 'NOT ', '- ')),
      fc.oneof(
        { maxDepth: 2, withCrossShrink: true },
        { arbitrary: joined(field, operand), weight: 8 },
        { arbitrary: joined(field, fc.constant('('), tie('clauses'), fc.constant(')')), weight: 2 },
        typed ? fc.oneof(typedClause, fc.constant('*:*')) : fc.constant('*:*'),
      ),
      sometimes(boost),
    ),
    clauses: joined(
      tie('clause'),
      fc
        .array(joined(fc.constantFrom(' ', ' ', ' AND ', ' OR ', ' && ', ' || '), tie('clause')), { maxLength: 3 })
        .map((texts) => texts.join('')),
    ),
  })).clauses;
}

const piece = fc.oneof(
  word,
  fc.constantFrom(' ', ' ', ' TO ', ' AND ', ' OR ', 'NOT '),
  list('+ - ! ( ) [ ] { } " / * ? ~ ^ : \\ && || 1 .5 title: prose:'),
);
const jumbled = fc.string({ unit: piece, minLength: 1, maxLength: 7 });

/** Queries on text fields alone, which Lucene's own parser can read too. Many are malformed. */
export const classicQueryTexts = fc.oneof(wellFormed(false), jumbled);

/** Queries for `TEST_SCHEMA`. Many are malformed. */
export const queryTexts = fc.oneof(wellFormed(true), jumbled);
