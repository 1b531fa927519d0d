// A user's own tokenizers and filters. A schema only names them, and only the program itself can register a module,
// so no schema can load code, whether it came over the network or from a file.
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { EngineError } from '../../errors.js';
import { showValue } from '../../schema/json-text.js';
import { liveTokens, type Token } from '../analyzer.js';
import { invalidChain } from './parts.js';

/** What a module for `registerAnalysis` exports. The functions must give the same answer every time. */
export interface AnalysisModule {
  readonly tokenizers?: Readonly<Record<string, (text: string) => Iterable<Token>>>;
  /** A filter may change the tokens that it is given. One that it leaves out leaves a gap. */
  readonly filters?: Readonly<Record<string, (tokens: Token[]) => Iterable<Token>>>;
}

const MODULES_KEY = 'skerry:analysis-modules';
const MAX_POSITION = 2 ** 30;

const tokenizers = new Map<string, (text: string) => Iterable<Token>>();
const filters = new Map<string, (tokens: Token[]) => Iterable<Token>>();

const inheritedModules = (): string[] => (getEnvironmentData(MODULES_KEY) as string[] | undefined) ?? [];

async function load(href: string): Promise<void> {
  const module = (await import(href)) as AnalysisModule;
  const refuse = (problem: string): EngineError =>
    new EngineError('invalid-argument', `The module ${href} ${problem}.`);
  if (!module.tokenizers && !module.filters) throw refuse('exports neither "tokenizers" nor "filters"');
  const entries = [
    ...Object.entries(module.tokenizers ?? {}).map(([name, made]) => ({ name, made, known: tokenizers })),
    ...Object.entries(module.filters ?? {}).map(([name, made]) => ({ name, made, known: filters })),
  ] as { name: string; made: unknown; known: Map<string, unknown> }[];
  for (const { name, made, known } of entries) {
    if (typeof made !== 'function') throw refuse(`has a ${showValue(name)} that is not a function`);
    if ((known.get(name) ?? made) !== made) throw refuse(`has a ${showValue(name)}, as an earlier module does`);
  }
  for (const { name, made, known } of entries) known.set(name, made);
}

/**
 * Makes a module's tokenizers and filters available as `{ type: 'custom', name }`, on this thread and on the engine's
 * threads that start later. So call it before opening a writer, a reader or a search pool.
 *
 * @example
 * await registerAnalysis(new URL('./my-analysis.js', import.meta.url));
 */
export async function registerAnalysis(module: URL): Promise<void> {
  if (!(module instanceof URL)) throw new EngineError('invalid-argument', 'The module must be given as a URL object.');
  await load(module.href);
  setEnvironmentData(MODULES_KEY, [...new Set([...inheritedModules(), module.href])]);
}

/** For a worker, before it answers any call. */
export async function loadInheritedAnalysis(): Promise<void> {
  for (const href of inheritedModules()) await load(href);
}

function registered<Made>(known: ReadonlyMap<string, Made>, kind: string, name: string): Made {
  const made = known.get(name);
  if (made) return made;
  throw invalidChain(`No ${kind} ${showValue(name)} is registered. Call registerAnalysis before the index is opened.`);
}

const isWithin = (value: number, min: number, max: number): boolean =>
  Number.isInteger(value) && value >= min && value <= max;

/** Copies, since later filters change tokens, and a user's function may have kept its own. */
function checked(name: string, given: Iterable<Token>): Token[] {
  return Array.from(given, (token): Token => {
    const { term, position, start, end, positionLength = 1, payload = 0 } = token;
    const isPlaced = isWithin(position, 0, MAX_POSITION) && isWithin(positionLength, 1, MAX_POSITION);
    const hasOffsets = isWithin(start, 0, end) && Number.isInteger(end);
    if (typeof term === 'string' && isPlaced && hasOffsets && Number.isFinite(Math.fround(payload)))
      return { ...token };
    const needs = 'a string "term", a whole "position", whole offsets from "start" to "end", and no infinite "payload"';
    throw new EngineError('invalid-argument', `A token from ${showValue(name)} is not valid. It needs ${needs}.`);
  });
}

const byPosition = (a: Token, b: Token): number => a.position - b.position;

export function customTokenizer(name: string): (text: string) => Token[] {
  const tokenize = registered(tokenizers, 'tokenizer', name);
  return (text) => checked(name, tokenize(text)).sort(byPosition);
}

export function customFilter(name: string): (tokens: Token[]) => Token[] {
  const filter = registered(filters, 'filter', name);
  return (tokens) => {
    const dropped = tokens.filter((token) => token.dropped);
    return checked(name, filter(liveTokens(tokens)))
      .concat(dropped)
      .sort(byPosition);
  };
}
