import { stringify } from 'yaml';
import type { Reply, Server } from '../../../testing/server.js';

export type Parameters = string | Record<string, string | number | boolean>;

/** A client of DBpedia Lookup's routes. */
export class Lookup {
  readonly headers: Record<string, string>;

  constructor(
    readonly server: Server,
    key?: string,
  ) {
    this.headers = key ? { authorization: `Bearer ${key}` } : {};
  }

  /** Text is sent as it is. */
  search(parameters: Parameters): Promise<Reply> {
    const query =
      typeof parameters === 'string' ? parameters : new URLSearchParams(parameters as Record<string, string>);
    return this.server.call('GET', `/api/search?${query}`, undefined, this.headers);
  }

  async docs(parameters: Parameters) {
    const { status, body, text } = await this.search(parameters);
    if (status !== 200) throw new Error(`${status} ${text}`);
    return body.docs;
  }

  /** Without `urn:x:`, in rank order. */
  async ids(parameters: Parameters): Promise<string[]> {
    return (await this.docs(parameters)).map(({ id }) => id[0].replace('urn:x:', ''));
  }

  /** An object is sent as a YAML file, and a text as a plain field. */
  async run(config: object | string, values?: string): Promise<{ status: number; text: string; detail?: string }> {
    const body = new FormData();
    if (typeof config === 'string') body.set('config', config);
    else body.set('config', new Blob([config instanceof Uint8Array ? config : stringify(config)]), 'indexer.yml');
    if (values !== undefined) body.set('values', values);
    const response = await fetch(`${this.server.url}/api/index/run`, { method: 'POST', body, headers: this.headers });
    const text = await response.text();
    return { status: response.status, text, detail: text ? JSON.parse(text).detail : undefined };
  }

  /** Like `run`, but fails on a refusal. */
  async index(config: object | string, values?: string): Promise<void> {
    const { status, text } = await this.run(config, values);
    if (status !== 200 || text !== '') throw new Error(`${status} ${text}`);
  }

  post(path: string): Promise<Reply> {
    return this.server.call('POST', path, undefined, this.headers);
  }
}

/** The index field that takes the objects of the predicate `<urn:p:NAME>`. */
export function indexField(fieldName: string, more: object = {}) {
  const query = `SELECT ?s ?${fieldName} { #VALUES# ?s <urn:p:${fieldName}> ?${fieldName} } ORDER BY ?s ?${fieldName}`;
  return { fieldName, documentVariable: 's', query, ...more };
}

/** Each resource `urn:x:ID`, with a triple for each value of each field. */
export function triplesOf(resources: Record<string, Record<string, unknown>>): string {
  const lines = Object.entries(resources).flatMap(([id, fields]) =>
    Object.entries(fields).flatMap(([name, values]) =>
      [values].flat().map((value) => {
        const object = String(value).startsWith('urn:') ? `<${value}>` : JSON.stringify(value);
        return `<urn:x:${id}> <urn:p:${name}> ${object} .\n`;
      }),
    ),
  );
  return lines.join('');
}
