import { ApiError } from '@skerry/api';

type Row = Readonly<Record<string, { readonly value?: unknown } | null | undefined>>;

export interface SparqlResults {
  readonly variables: readonly string[];
  readonly rows: readonly Row[];
}

/** Undefined unless the text is the result of a SELECT in SPARQL's JSON format. */
function parse(json: string): SparqlResults | undefined {
  try {
    const { head, results } = JSON.parse(json.trim()) as { head: { vars: string[] }; results: { bindings: Row[] } };
    const isWellFormed = Array.isArray(head.vars) && results.bindings.every((row) => typeof row === 'object' && row);
    return isWellFormed ? { variables: head.vars, rows: results.bindings } : undefined;
  } catch {
    return undefined;
  }
}

/** `otherwise` is the message of the error. */
export function parseResults(json: string, otherwise: string): SparqlResults {
  const results = parse(json);
  if (!results) throw new ApiError('invalid-request', otherwise);
  return results;
}

/** A literal's lexical form or an IRI's text. Undefined if the variable is unbound. */
export function valueIn(row: Row, variable: string): string | undefined {
  const value = row[variable]?.value;
  return typeof value === 'string' ? value : undefined;
}
