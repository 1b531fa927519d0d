import { z } from 'zod';
import { command, type Command } from '../protocol/command.js';
import { describe } from '../protocol/describe.js';
import { object } from '../protocol/parameters.js';
import * as configuring from './configuring.js';
import * as lifeCycle from './life-cycle.js';
import { analyze, nearestPoints, search } from './searching.js';
import * as snapshots from './snapshots.js';
import * as suggesting from './suggesting.js';
import * as writing from './writing.js';

const help = command({
  summary: 'Describes every command',
  access: 'read',
  parameters: object({ message: z.string().optional().describe('Only echoed') }),
  run({ message }) {
    const handlers = [...COMMANDS].map(([name, { summary, parameters }]) => {
      const described = describe(parameters);
      return [name, { description: summary, parameters: described.parameters ?? { class: described } }] as const;
    });
    return { message, 'Available Handlers': Object.fromEntries(handlers) };
  },
});

const all = {
  ...configuring,
  ...lifeCycle,
  ...snapshots,
  ...suggesting,
  ...writing,
  analyze,
  help,
  nearestPoints,
  search,
};

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries(all).sort(([a], [b]) => a.localeCompare(b, 'en')),
);

/** Upstream matches paths by prefix, and its own clients depend on these. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ['bulkAddDocument2', 'bulkAddDocument'],
  ['rollbackIndex', 'rollback'],
]);

export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  ['linkNode', 'it is unfinished in Lucene Server; use a primary and replicas'],
  ['search2', 'it is unfinished in Lucene Server; use search, which counts exactly'],
  ['plugins', 'Java plugins cannot run here'],
]);
