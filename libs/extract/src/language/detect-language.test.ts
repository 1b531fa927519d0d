import { expect, test } from 'vitest';
import { detectLanguage } from './detect-language.js';
import { samplesOf } from './samples.js';

const ENGLISH = 'The committee met on Tuesday and agreed that the budget should be published before the summer. ';
const PORTUGUESE = 'A comissão reuniu-se na terça-feira e decidiu que o orçamento deve ser publicado antes do verão. ';

test.for([
  ['en', ENGLISH],
  ['pt', PORTUGUESE],
  ['ru', 'Комитет собрался во вторник и решил опубликовать бюджет до начала лета.'],
  ['ja', '委員会は火曜日に集まり、夏までに予算を公開することを決めました。'],
  ['zh', '委员会星期二开会，决定在夏天之前公布预算。'],
  ['ko', '위원회는 화요일에 모여 여름 전에 예산을 공개하기로 했습니다.'],
])('detects %s', ([lang, text]) => {
  expect(detectLanguage(samplesOf(text))).toBe(lang);
});

test('an opening in another language does not decide', () => {
  expect(detectLanguage(samplesOf(ENGLISH.repeat(15) + PORTUGUESE.repeat(60)))).toBe('pt');
});

test('the heaviest sample does not decide against two lighter ones', () => {
  const heavy = `${ENGLISH} Nobody voted against, although several members were absent.`;
  expect(detectLanguage([heavy, PORTUGUESE, PORTUGUESE])).toBe('pt');
  expect(detectLanguage([PORTUGUESE, heavy])).toBe('en');
});

test('the words of an address do not count', () => {
  const address = `https://example.org/${ENGLISH.repeat(2).replaceAll(' ', '/')}`;
  expect(detectLanguage([`${address} Der Ausschuss hat beschlossen, den Haushalt vorzulegen.`])).toBe('de');
});

test.for(['Datum plane', '5.1\t3.5\tsetosa\n'.repeat(200)])('too little prose has no language (%#)', (text) => {
  expect(detectLanguage(samplesOf(text))).toBeUndefined();
});
