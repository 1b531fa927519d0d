/** The engine is a library, and knows its limits but not the flags that set them. */
const FLAGS: readonly (readonly [refusal: RegExp, flag: string])[] = [
  [/(query nests|document is nested) deeper than the limit of \d+ levels\.$/, '--max-depth'],
  [/query has more clauses than the limit of \d+\.$/, '--max-clauses'],
  [/query (is|has a text) longer than the limit of \d+ bytes\.$/, '--max-query-bytes'],
  [/past the limit of \d+ fields\.$/, '--max-fields'],
  [/answer is larger than the limit of \d+ bytes\.$/, '--max-answer-bytes'],
  [/did not finish before its deadline$/, '--search-timeout-ms'],
];

/** The engine's message, with the setting that it is about, if there is one. */
export function withSettingName(message: string): string {
  const flag = FLAGS.find(([refusal]) => refusal.test(message))?.[1];
  return flag ? `${message.replace(/\.$/, '')} (${flag}).` : message;
}
