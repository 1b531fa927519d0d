import { ApiError } from '@skerry/api';
import { Store } from 'oxigraph';
import { checkVariables } from './collected-values.js';
import type { IndexField } from './index-config.js';
import type { RdfFile } from './rdf-files.js';
import { readRdf } from './read-rdf.js';
import { parseResults, type SparqlResults } from './sparql-results.js';

/** The library refuses bad input with a plain `Error`. Any other kind is a trap or an overflow, which it does not survive. */
function explaining<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error) || error.constructor !== Error) throw error;
    throw new ApiError('invalid-request', `${subject}: ${error.message.slice(0, 500)}`);
  }
}

/** RDF in memory. Its WebAssembly has no way to the network, so SERVICE, FROM and a file's own links fetch nothing. */
export class Triples {
  private readonly store = new Store();

  /** Finds a query's mistakes before any file is read. */
  static check(field: IndexField): void {
    checkVariables(field, new Triples().select(field));
  }

  async load(file: RdfFile, maxBytes: number): Promise<void> {
    const chunks = await readRdf(file, maxBytes);
    // Jena only warns of an IRI or a language tag that breaks the rules, and real dumps have them.
    const options = { format: file.mediaType, base_iri: file.base, lenient: true, no_transaction: true };
    explaining(`Cannot load ${JSON.stringify(file.name)}`, () => this.store.load(chunks, options));
  }

  select({ name, query }: IndexField): SparqlResults {
    const subject = `The query of "${name}"`;
    const json = explaining(`${subject} cannot be run`, () => this.store.query(query, { results_format: 'json' }));
    return parseResults(json as string, `${subject} must be a SELECT.`);
  }
}
