const ESCAPE = /\\(?:u([0-9a-fA-F]{4})|(.))/gs;

/** Resolves `\x` and `\uXXXX`. `literal` may rewrite each character that was escaped. */
export function unescape(raw: string, literal = (character: string): string => character): string {
  const resolve = (_: string, hex: string | undefined, character: string): string =>
    literal(hex === undefined ? character : String.fromCharCode(parseInt(hex, 16)));
  // The index holds half a surrogate pair as U+FFFD.
  return raw.replace(ESCAPE, resolve).toWellFormed();
}

/** Makes any text one word of the query syntax, with no operator in it. */
export function escapeQueryText(text: string): string {
  if (text === '') return '""';
  return text.replace(/[-+!():^[\]"{}~*?\\/&| \t\n\r\u3000]|^(?=(?:AND|OR|NOT|TO)$)/g, '\\$&');
}
