// An endpoint may fetch whatever a query names in SERVICE or FROM, so those are held to the rules for hosts as well.
import { ApiError } from '@skerry/api';
import { Parser } from '@traqula/parser-sparql-1-1';
import { confineUrl } from '../../confinement.js';

interface Term {
  readonly subType: string;
  readonly value: string;
  readonly prefix?: string;
}

/** Parsers disagree on whether such an escape can end a string or spell a keyword. */
const ESCAPED_ASCII = /\\u00[0-7][\da-f]|\\U000000[0-7][\da-f]/i;
/** A host with nothing in it that two URL parsers could read differently. */
const PLAIN_HOST = /^https?:\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?([/?#]|$)/i;
/** These name a graph, and no server can fetch them. */
const MERE_NAME = /^(urn|tag):/i;
const SHOWN_LINES = 3;

const parser = new Parser({ lexerConfig: { positionTracking: 'full' } });

function* servicesIn(node: unknown): Generator<Term> {
  if (typeof node !== 'object' || node === null) return;
  if ('subType' in node && node.subType === 'service' && 'name' in node) yield node.name as Term;
  for (const member of Object.values(node)) yield* servicesIn(member);
}

function parse(query: string, subject: string) {
  try {
    return parser.parse(query);
  } catch (error) {
    // After the place comes a list of every token that could have stood there.
    const cause = (error as Error).message.split('\n', SHOWN_LINES).join('\n').slice(0, 500);
    throw new ApiError('invalid-request', `${subject} is not SPARQL 1.1: ${cause}`);
  }
}

/** Throws unless the query only selects, and names no host but these. `subject` starts the messages. */
export function checkRemoteQuery(query: string, hosts: readonly string[], subject: string): void {
  const escape = ESCAPED_ASCII.exec(query)?.[0];
  if (escape) throw new ApiError('invalid-request', `${subject} has the escape ${escape}. Write the character itself.`);
  const tree = parse(query, subject);
  if (tree.type !== 'query' || tree.subType !== 'select') {
    throw new ApiError('invalid-request', `${subject} must be a SELECT.`);
  }
  const prefixes = new Map(
    tree.context.flatMap((line) => (line.subType === 'prefix' ? [[line.key, line.value.value]] : [])),
  );

  function check(keyword: string, { subType, prefix, value }: Term): void {
    const iri = prefix === undefined ? value : `${prefixes.get(prefix)}${value.replaceAll('\\', '')}`;
    if (keyword === 'FROM' && MERE_NAME.test(iri)) return;
    const clause = `${subject} has ${keyword} ${subType === 'variable' ? `?${value}` : `<${iri}>`}`;
    if (!PLAIN_HOST.test(iri)) {
      throw new ApiError(
        'forbidden',
        `${clause}, which cannot be held to --request-hosts. Give a whole http or https URL.`,
      );
    }
    try {
      confineUrl(iri, hosts);
    } catch (error) {
      throw new ApiError('forbidden', `${clause}, which the endpoint may fetch. ${(error as Error).message}`);
    }
  }
  for (const { value } of tree.datasets.clauses) check('FROM', value);
  for (const name of servicesIn(tree)) check('SERVICE', name);
}
