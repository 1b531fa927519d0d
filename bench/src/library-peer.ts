// The search libraries that a Node user would try first, on the kinds of query that they have. They keep their index in
// memory, so one process builds it and times it.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { create, insert, search } from '@orama/orama';
import MiniSearch, { type Query } from 'minisearch';
import { bestTimes, type Method } from './best-times.js';
import type { LibraryResult } from './libraries.js';
import { readTasks, type Task } from './tasks.js';

/** One of their queries can take a second, so there are fewer rounds, and the first is the warm-up. */
const METHOD: Method = { warmUpMs: 0, rounds: 2 };

interface Document {
  readonly id: string;
  readonly title: string;
  readonly body: string;
}

interface Library {
  add(document: Document): void;
  /** By kind of query: finds the best ten for its words, in `body`. */
  readonly searches: Readonly<Record<string, (words: string[]) => unknown>>;
}

function miniSearch(): Library {
  const index = new MiniSearch<Document>({ fields: ['title', 'body'], searchOptions: { fields: ['body'] } });
  const searchBy = (options: Omit<Exclude<Query, string | symbol>, 'queries'>) => (queries: string[]) =>
    index.search({ ...options, queries }).slice(0, 10);
  const any = searchBy({});
  return {
    add: (document) => index.add(document),
    searches: {
      term: any,
      and: searchBy({ combineWith: 'AND' }),
      or: any,
      sentence: any,
      not: searchBy({ combineWith: 'AND_NOT' }),
      prefix: searchBy({ prefix: true }),
      fuzzy: searchBy({ fuzzy: 1 }),
    },
  };
}

/** Orama takes every word as a prefix. Its `exact` scans the text of each match, and is slower still. */
function orama(): Library {
  const index = create({ schema: { title: 'string', body: 'string' }, sort: { enabled: false } });
  const searchBy = (options: { threshold?: number; tolerance?: number }) => (words: string[]) =>
    search(index, { term: words.join(' '), properties: ['body'], limit: 10, ...options });
  const any = searchBy({});
  return {
    add: (document) => void insert(index, document),
    searches: {
      term: any,
      and: searchBy({ threshold: 0 }),
      or: any,
      sentence: any,
      prefix: any,
      fuzzy: searchBy({ tolerance: 1 }),
    },
  };
}

async function measure(library: Library, corpus: string, tasks: readonly Task[]): Promise<LibraryResult> {
  const start = performance.now();
  for await (const line of createInterface(createReadStream(corpus))) {
    if (line.trim() !== '') library.add(JSON.parse(line) as Document);
  }
  const indexSeconds = (performance.now() - start) / 1000;
  const trials = tasks.flatMap(({ kind, query }) => {
    const find = library.searches[kind];
    const words = query.match(/\p{L}+/gu) ?? [];
    return find ? { kind, runs: { top10: () => find(words) } } : [];
  });
  return { indexSeconds, queries: bestTimes(trials, METHOD), peakBytes: process.resourceUsage().maxRSS * 1024 };
}

const [name, , corpus = '', tasksFile = ''] = process.argv.slice(2);
console.log(JSON.stringify(await measure(name === 'Orama' ? orama() : miniSearch(), corpus, readTasks(tasksFile))));
