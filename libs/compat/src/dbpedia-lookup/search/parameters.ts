import { ApiError } from '@skerry/api';
import { parseDecimal } from '../config-values.js';
import { FORMATS, type LookupField, type ServerConfig } from '../server-config.js';

export type Format = (typeof FORMATS)[number];

export interface SearchedField extends Pick<
  Required<LookupField>,
  'name' | 'type' | 'weight' | 'tokenize' | 'exact' | 'required' | 'allowPartialMatch' | 'highlight'
> {
  readonly input: string;
}

/** The config, with a request's overrides. */
export interface Search {
  /** Only those with input. */
  readonly fields: readonly SearchedField[];
  readonly exactBoost: number;
  readonly prefixBoost: number;
  readonly fuzzyBoost: number;
  readonly maxEdits: number;
  readonly prefixLength: number;
  /** 0 asks for a count. */
  readonly maxResults: number;
  readonly minScore: number;
  readonly format: Format;
  readonly join?: string;
}

const parseInteger = (text: string) => (/^\s*[+-]?\d{1,15}\s*$/.test(text) ? Number(text) : undefined);

/** An empty value counts as absent, and so does a number that does not parse. */
class Parameters {
  constructor(private readonly given: URLSearchParams) {}

  text(...names: string[]): string | undefined {
    return names.map((name) => this.given.get(name)).find(Boolean) ?? undefined;
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : text.toLowerCase() === 'true';
  }

  decimal(name: string): number | undefined {
    return parseDecimal(this.text(name) ?? '');
  }

  amount(name: string): number | undefined {
    return checkRange(name, this.decimal(name), Infinity);
  }

  count(name: string, most = Infinity): number | undefined {
    return checkRange(name, parseInteger(this.text(name) ?? ''), most);
  }
}

function checkRange(name: string, value: number | undefined, most: number): number | undefined {
  if (value === undefined || (value >= 0 && value <= most)) return value;
  const range = most === Infinity ? '0 or more' : `from 0 to ${most}`;
  throw new ApiError('invalid-request', `"${name}" must be ${range}, not ${value}.`);
}

function searchedField(field: LookupField, given: Parameters): SearchedField | [] {
  const { name, type, aliases, queryByDefault } = field;
  const input = given.text(name, ...aliases, ...(queryByDefault ? ['QueryString', 'query'] : []));
  if (input === undefined) return [];
  return {
    name,
    type,
    input,
    weight: given.amount(`${name}Weight`) ?? field.weight,
    tokenize: given.flag(`${name}Tokenize`) ?? field.tokenize ?? false,
    exact: given.flag(`${name}Exact`) ?? field.exact,
    required: given.flag(`${name}Required`) ?? field.required,
    allowPartialMatch: given.flag(`${name}AllowPartialMatch`) ?? field.allowPartialMatch,
    highlight: given.flag(`${name}Highlight`) ?? field.highlight,
  };
}

export function readSearch(parameters: URLSearchParams, config: ServerConfig, maxLimit: number): Search {
  const given = new Parameters(parameters);
  const wanted = given.count('maxResults') ?? given.count('MaxHits') ?? config.maxResults;
  const maxResults = Math.min(wanted, config.maxResultsCap);
  if (maxResults > maxLimit) {
    throw new ApiError('limit-exceeded', `"maxResults" may be at most ${maxLimit} (--max-limit).`);
  }
  const format = (given.text('format') ?? config.format).toUpperCase();
  return {
    fields: config.lookupFields.flatMap((field) => searchedField(field, given)),
    exactBoost: given.amount('exactMatchBoost') ?? config.exactMatchBoost,
    prefixBoost: given.amount('prefixMatchBoost') ?? config.prefixMatchBoost,
    fuzzyBoost: given.amount('fuzzyMatchBoost') ?? config.fuzzyMatchBoost,
    maxEdits: given.count('fuzzyEditDistance', 2) ?? config.fuzzyEditDistance,
    prefixLength: given.count('fuzzyPrefixLength') ?? config.fuzzyPrefixLength,
    maxResults,
    minScore: Math.max(0, given.decimal('minScore') ?? given.decimal('minRelevance') ?? config.minScore),
    format: FORMATS.find((known) => known === format) ?? 'JSON_RAW',
    join: given.text('join'),
  };
}
