// Whatever of a run can take long or swell happens in this process, one step at a time. It uses no network.
import { readFile } from 'node:fs/promises';
import { ApiError, type ErrorCode } from '@skerry/api';
import { serve } from '@skerry/extract/process';
import { UserError } from '@skerry/service/startup';
import { CollectedValues, type RowCounts } from './collected-values.js';
import { type IndexField, type IndexPlan, type PlanOptions, planRun, type RunRequest } from './index-config.js';
import type { RdfFile } from './rdf-files.js';
import { parseResults, valueIn } from './sparql-results.js';
import type { Triples } from './triples.js';

let triples: Triples;
let collected: CollectedValues;

async function checkRemoteQuery(query: string, hosts: readonly string[], subject: string): Promise<void> {
  (await import('./remote-query.js')).checkRemoteQuery(query, hosts, subject);
}

async function readResults(path: string, subject: string) {
  return parseResults(await readFile(path, 'utf8'), `The answer to ${subject} is not a whole SPARQL result in JSON.`);
}

const steps = {
  /** Starts a run. */
  async plan(request: RunRequest, options: PlanOptions, hosts: readonly string[]): Promise<IndexPlan> {
    const plan = planRun(request, options);
    collected = new CollectedValues();
    if (plan.source.kind === 'endpoint') {
      for (const { name, query } of plan.fields) await checkRemoteQuery(query, hosts, `The query of "${name}"`);
    } else {
      const { Triples } = await import('./triples.js');
      for (const field of plan.fields) Triples.check(field);
      triples = new Triples();
    }
    return plan;
  },

  async collectionQuery(path: string, hosts: readonly string[]): Promise<string> {
    const text = (await readFile(path, 'utf8')).trim();
    // Some versions of the Databus send it form-encoded.
    const query = /\s/.test(text) ? text : new URLSearchParams(`query=${text}`).get('query')!;
    await checkRemoteQuery(query, hosts, "The collection's query");
    return query;
  },

  async collectionFiles(path: string): Promise<string[]> {
    const { variables, rows } = await readResults(path, "the collection's query");
    const variable = variables.includes('file') ? 'file' : (variables[0] ?? '');
    return [...new Set(rows.flatMap((row) => valueIn(row, variable) ?? []))];
  },

  load: (file: RdfFile, maxBytes: number): Promise<void> => triples.load(file, maxBytes),

  select: (field: IndexField): RowCounts => collected.add(field, triples.select(field)),

  async addAnswer(field: IndexField, path: string): Promise<RowCounts> {
    return collected.add(field, await readResults(path, `the query of "${field.name}"`));
  },

  save: (path: string, maxRecordBytes: number): Promise<void> => collected.save(path, maxRecordBytes),
};

export type Steps = typeof steps;

export interface StepRequest {
  readonly step: keyof Steps;
  readonly given: readonly unknown[];
}

export type StepReply = { readonly memoryBytes: number } & (
  | { readonly result: unknown }
  | { readonly code: ErrorCode; readonly detail: string }
  /** The process is not to be used again. */
  | { readonly broken: string }
);

async function take({ step, given }: StepRequest) {
  try {
    return { result: await (steps[step] as (...given: readonly unknown[]) => unknown)(...given) };
  } catch (error) {
    if (error instanceof ApiError) return { code: error.code, detail: error.message };
    if (error instanceof UserError) return { code: 'invalid-request' as const, detail: error.message };
    return { broken: String(error) };
  }
}

serve(async (request: StepRequest): Promise<StepReply> => ({
  ...(await take(request)),
  memoryBytes: process.memoryUsage.rss(),
}));
