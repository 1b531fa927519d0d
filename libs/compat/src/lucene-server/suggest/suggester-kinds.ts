// A suggester is a small index of its own, with a document for each entry.
import { exactJson } from '@skerry/api';
import { createAnalyzer, type AnalyzerDefinition, type SchemaDefinition } from '@skerry/engine';

export interface SuggesterKind {
  readonly match: 'prefix' | 'fuzzy' | 'infix';
  readonly indexAnalyzer: AnalyzerDefinition;
  readonly queryAnalyzer: AnalyzerDefinition;
  /** Whether an entry that is just what was typed comes first. */
  readonly exactFirst: boolean;
  /** If not, the words of entries and of what is typed are run together. */
  readonly preserveSep: boolean;
  readonly fuzzy?: {
    readonly maxEdits: number;
    readonly transpositions: boolean;
    readonly prefixLength: number;
    readonly minLength: number;
  };
}

export interface SuggesterState extends SuggesterKind {
  readonly name: string;
  readonly folder: string;
  /** The commit that it is at. */
  readonly generation: number;
}

export interface Entry {
  readonly text: string;
  readonly weight: number | bigint;
  readonly payload?: string;
  readonly contexts?: readonly string[];
}

export function schemaOf({ indexAnalyzer, queryAnalyzer, preserveSep }: SuggesterKind): SchemaDefinition {
  return {
    strict: true,
    fields: {
      text: preserveSep ? { type: 'text', analyzer: indexAnalyzer, searchAnalyzer: queryAnalyzer } : { type: 'stored' },
      joined: { type: 'keyword', stored: false },
      exact: { type: 'keyword', stored: false },
      contexts: { type: 'keyword', stored: false },
      weight: { type: 'long' },
      payload: { type: 'stored' },
    },
  };
}

export const joinedTerms = (tokens: readonly { term: string; position: number }[]): string =>
  tokens
    .filter(({ position }, index) => position !== tokens[index - 1]?.position)
    .map(({ term }) => term)
    .join('');

/** Gives what writes an entry as one of the engine's lines. An infix entry replaces the one with its text. */
export function entryWriter({
  match,
  exactFirst,
  preserveSep,
  indexAnalyzer,
}: SuggesterKind): (entry: Entry) => string {
  const analyzer = preserveSep ? undefined : createAnalyzer(indexAnalyzer);
  return (entry) => {
    const { text } = entry;
    // The text follows, since the engine suggests each value once and two entries may have the same words.
    const joined = analyzer && `${joinedTerms(analyzer.tokens(text))}\u001e${text}`;
    return `${exactJson({ ...entry, id: match === 'infix' ? text : undefined, exact: exactFirst ? text : undefined, joined })}\n`;
  };
}
