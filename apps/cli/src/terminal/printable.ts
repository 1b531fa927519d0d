/** Control characters, which can drive a terminal, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** Text from a document or a file name, made safe for one line of a terminal. Its length stays the same. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'));
}

/** The same JSON value. JSON itself lets the control characters above U+001F stand unescaped in strings. */
export function printableJson(json: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return json.replace(UNPRINTABLE, (character) => (character < ' ' ? ' ' : escape(character)));
}
