export type RtfToken =
  | { kind: 'open' | 'close' }
  | { kind: 'word'; word: string; parameter?: number }
  /** Text in the current font's encoding, a byte to a character. */
  | { kind: 'bytes'; bytes: string };

/** Splits RTF, read as Latin-1. A control symbol such as `\~` is given as a word. */
export function* rtfTokens(rtf: string): Generator<RtfToken> {
  const token = /([{}])|\\([a-z]+)(-?\d+)? ?|\\'([\da-f]{2})|\\([^])|([^\\{}\r\n]+)/gi;
  for (let match = token.exec(rtf); match; match = token.exec(rtf)) {
    const [, brace, word, digits, hex, symbol = '', text] = match;
    if (brace) yield { kind: brace === '{' ? 'open' : 'close' };
    else if (word === 'bin') token.lastIndex += Math.max(0, Number(digits ?? 0));
    else if (word) yield { kind: 'word', word, parameter: digits ? Number(digits) : undefined };
    else if (hex) yield { kind: 'bytes', bytes: String.fromCharCode(parseInt(hex, 16)) };
    else if (text) yield { kind: 'bytes', bytes: text };
    else if ('\\{}'.includes(symbol)) yield { kind: 'bytes', bytes: symbol };
    else yield { kind: 'word', word: /[\r\n]/.test(symbol) ? 'par' : symbol };
  }
}
