import jsep from 'jsep';
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';

const MAX_LENGTH = 16_384;
const MAX_NESTING = 64;

/** The part of jsep's parser class that is used here. Its typings leave the class out. */
interface JsepParser {
  index: number;
  readonly expr: string;
  readonly char: string;
  gobbleSpaces(): void;
  throwError(message: string): never;
  gobbleExpressions(): jsep.Expression[];
  gobbleArguments(closing: number): jsep.Expression[];
  gobbleExpression(): jsep.PossibleExpression;
  gobbleToken(): jsep.PossibleExpression;
  gobbleNumericLiteral(): jsep.PossibleExpression;
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => JsepParser };

const HEXADECIMAL_OR_OCTAL = /0(?:x([\da-f]+)|([0-7]+))(?![\w.])/iy;

/** jsep, made strict about separators and depth. A subclass leaves its global settings to its other users. */
class StrictParser extends Jsep {
  /** Each bracket is one token and one expression deep. */
  private depth = 0;

  whole(): jsep.Expression {
    const node = this.one();
    if (this.index < this.expr.length) this.throwError(`Unexpected "${this.char}"`);
    return node;
  }

  override gobbleExpressions(): jsep.Expression[] {
    return [this.one()];
  }

  override gobbleArguments(closing: number): jsep.Expression[] {
    const end = String.fromCharCode(closing);
    const nodes = [];
    this.gobbleSpaces();
    while (this.char !== end) {
      if (nodes.length > 0 && this.char !== ',') this.throwError(`Expected "," or "${end}"`);
      if (nodes.length > 0) this.index++;
      nodes.push(this.one());
    }
    this.index++;
    return nodes;
  }

  override gobbleExpression(): jsep.PossibleExpression {
    return this.nested(() => super.gobbleExpression());
  }

  override gobbleToken(): jsep.PossibleExpression {
    return this.nested(() => super.gobbleToken());
  }

  override gobbleNumericLiteral(): jsep.PossibleExpression {
    HEXADECIMAL_OR_OCTAL.lastIndex = this.index;
    const match = HEXADECIMAL_OR_OCTAL.exec(this.expr);
    if (!match) return super.gobbleNumericLiteral();
    this.index += match[0].length;
    return { type: 'Literal', value: match[1] ? parseInt(match[1], 16) : parseInt(match[2], 8) };
  }

  private one(): jsep.Expression {
    return this.gobbleExpression() || this.throwError('Expected a value');
  }

  private nested<T>(gobble: () => T): T {
    if (this.depth++ > (MAX_NESTING + 1) * 2) {
      throw new EngineError('too-complex', `The expression nests deeper than the limit of ${MAX_NESTING} levels.`);
    }
    const node = gobble();
    this.depth--;
    return node;
  }
}

/** Gives the tree of one JavaScript expression. */
export function parseExpression(text: string): jsep.Expression {
  if (text.length > MAX_LENGTH) {
    throw new EngineError('too-complex', `The expression is longer than the limit of ${MAX_LENGTH} characters.`);
  }
  try {
    // jsep would read the "?." of "a?.5:1" as an optional member.
    return new StrictParser(text.replace(/\?(?=\.\d)/g, '? ')).whole();
  } catch (cause) {
    if (cause instanceof EngineError) throw cause;
    const message = `Could not parse the expression ${showValue(text)}: ${(cause as Error).message}.`;
    throw new EngineError('invalid-query', message, { cause });
  }
}
