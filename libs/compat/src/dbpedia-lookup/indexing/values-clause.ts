import { ApiError } from '@skerry/api';

const PLACEHOLDER = '#VALUES#';
/** Only where another IRI starts, since an IRI such as `…/Paris,_Texas` has commas of its own. */
const SEPARATOR = /,(?=\s{0,99}(?:[a-z][a-z\d+.-]{0,99}:|,|$))/i;
/** With none of the characters that could end it or escape one, an IRI stays one term of the query. */
const IRI = /^[a-z][a-z\d+.-]*:[^\0- <>"{}|^`\\]*$/i;

function irisOf(values: string): string[] {
  const iris = values
    .split(SEPARATOR)
    .map((iri) => iri.trim())
    .filter(Boolean);
  const wrong = iris.find((iri) => !IRI.test(iri));
  if (wrong === undefined) return iris;
  throw new ApiError('invalid-request', `In the "values" part: ${JSON.stringify(wrong.slice(0, 200))} is not an IRI.`);
}

/** Narrows a query to the documents that `values` lists, wherever it has the placeholder. */
export function withValues(query: string, variable: string, values: string | undefined, maxBytes: number): string {
  const pieces = query.split(PLACEHOLDER);
  if (values === undefined) return pieces.join('');
  if ((pieces.length - 1) * Buffer.byteLength(values) > maxBytes) {
    throw new ApiError('too-large', `The "values" in one query are over ${maxBytes} bytes (--max-request-bytes).`);
  }
  const terms = irisOf(values).map((iri) => `<${iri}>`);
  return pieces.join(['VALUES', `?${variable}`, '{', ...terms, '}'].join(' '));
}
