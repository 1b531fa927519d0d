import { EngineError } from '../errors.js';

export type TokenKind =
  | 'word'
  | 'pattern'
  | 'quoted'
  | 'regexp'
  | 'tilde'
  | 'boost'
  | 'and'
  | 'or'
  | 'not'
  | 'plus'
  | 'minus'
  | '('
  | ')'
  | '['
  | ']'
  | ':'
  | 'end';

export interface QueryToken {
  readonly kind: TokenKind;
  /** As typed, with its quotes and escapes. */
  readonly text: string;
  readonly position: number;
}

export const syntaxError = (message: string, position: number): EngineError =>
  new EngineError('query-syntax', message, { position });

const SPACE = ' \t\n\r\u3000';
/** `+` and `-` are operators only at the start of a word. */
const ENDS_WORD = `${SPACE}!():^[]"{}~/`;
const ENDS_RANGE_WORD = `${SPACE}]}`;
const BOOST = /\^\d+(?:\.\d+)?/y;

const OPERATORS = new Map<string, TokenKind>([
  ['AND', 'and'],
  ['&&', 'and'],
  ['OR', 'or'],
  ['||', 'or'],
  ['NOT', 'not'],
  ['!', 'not'],
  ['+', 'plus'],
  ['-', 'minus'],
]);

/** Cuts a query into the tokens of Lucene's classic syntax, one at a time, so that the first mistake is reported. */
export class Lexer {
  #at = 0;
  #inRange = false;
  #peeked: QueryToken | undefined;

  constructor(private readonly text: string) {}

  peek(): QueryToken {
    return (this.#peeked ??= this.#read());
  }

  next(): QueryToken {
    const token = this.peek();
    this.#peeked = undefined;
    return token;
  }

  take(kind: TokenKind): QueryToken | undefined {
    return this.peek().kind === kind ? this.next() : undefined;
  }

  /** The next words, up to any that is a field's name or has a `^` or a `~`. It leaves them to be read. */
  peekWords(most: number): QueryToken[] {
    const [peeked, at, inRange] = [this.peek(), this.#at, this.#inRange];
    const words: QueryToken[] = [];
    try {
      for (let word = peeked; word.kind === 'word' && words.length < most;) {
        const following = this.#read();
        if (following.kind === ':' || following.kind === 'boost' || following.kind === 'tilde') break;
        words.push(word);
        word = following;
      }
    } finally {
      [this.#at, this.#inRange] = [at, inRange];
    }
    return words;
  }

  #read(): QueryToken {
    while (this.#sees(SPACE)) this.#at++;
    const position = this.#at;
    let kind: TokenKind = 'end';
    if (position < this.text.length) kind = this.#inRange ? this.#scanInRange() : this.#scan();
    return { kind, text: this.text.slice(position, this.#at), position };
  }

  #scan(): TokenKind {
    const start = this.#at;
    const first = this.text[this.#at++];
    switch (first) {
      case '(':
      case ')':
      case ':':
        return first;
      case '[':
      case '{':
        this.#inRange = true;
        return '[';
      case ']':
      case '}':
        return ']';
      case '+':
      case '-':
      case '!':
        // Before a space these are punctuation, as in "this - that".
        return this.#sees(SPACE) ? 'word' : OPERATORS.get(first)!;
      case '"':
        this.#skipPast('"', 'This quotation mark is never closed.');
        return 'quoted';
      case '/':
        this.#skipPast('/', 'This "/" starts a regular expression that is never closed. Write \\/ for a slash.');
        return 'regexp';
      case '~':
        this.#skipUntil(`${ENDS_WORD}*?`);
        return 'tilde';
      case '^':
        BOOST.lastIndex = start;
        if (!BOOST.test(this.text)) throw syntaxError('A number must follow "^", as in word^2.', this.#at);
        this.#at = BOOST.lastIndex;
        return 'boost';
      default:
        this.#at = start;
        return this.#scanWord();
    }
  }

  #scanWord(): TokenKind {
    const start = this.#at;
    this.#skipUntil(`${ENDS_WORD}*?`);
    if (!this.#sees('*?')) return OPERATORS.get(this.text.slice(start, this.#at)) ?? 'word';
    this.#skipUntil(ENDS_WORD);
    return 'pattern';
  }

  /** Within a range only spaces and the closing bracket are special, so times and negative numbers need no escapes. */
  #scanInRange(): TokenKind {
    const start = this.#at;
    if (this.#sees(']}')) {
      this.#at++;
      this.#inRange = false;
      return ']';
    }
    if (this.#sees('"')) {
      this.#at++;
      this.#skipUntil('"');
      if (this.#sees('"')) {
        this.#at++;
        if (this.#sees(ENDS_RANGE_WORD)) return 'quoted';
      }
      this.#at = start;
    }
    this.#skipUntil(ENDS_RANGE_WORD);
    return 'word';
  }

  #skipPast(closer: string, problem: string): void {
    const opener = this.#at - 1;
    this.#skipUntil(closer);
    if (!this.#sees(closer)) throw syntaxError(problem, opener);
    this.#at++;
  }

  /** Stops at the end, or at one of the characters where it is not escaped. */
  #skipUntil(characters: string): void {
    for (; this.#at < this.text.length && !this.#sees(characters); this.#at++) {
      if (this.text[this.#at] !== '\\') continue;
      const backslash = this.#at++;
      if (this.#at === this.text.length) {
        throw syntaxError('Nothing follows this backslash. Write \\\\ for a backslash.', backslash);
      }
      // A regular expression has escapes of its own.
      if (characters !== '/' && this.#sees('u') && !/^[0-9a-f]{4}/i.test(this.text.slice(this.#at + 1, this.#at + 5))) {
        throw syntaxError('Four hexadecimal digits must follow \\u. Write \\\\ for a backslash.', backslash);
      }
    }
  }

  #sees(characters: string): boolean {
    return this.#at < this.text.length && characters.includes(this.text[this.#at]);
  }
}
