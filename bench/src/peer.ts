import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BenchError } from './bench-error.js';
import { USUAL_METHOD } from './best-times.js';
import { filesMatching, isOnPath, type Packages } from './debian.js';

export interface Indexed {
  readonly documents: number;
  /** From the first byte of JSON to a durable commit. */
  readonly indexSeconds: number;
  /** Once merged to one segment, unless the index is to stay unmerged. */
  readonly bytes: number;
  /** skerry's most resident memory, the last merge included. */
  readonly peakBytes?: number;
  /** Lucene's release. */
  readonly version?: string;
}

export interface Answer {
  readonly total: number;
  /** Of the top ten. */
  readonly scores: readonly number[];
}

export interface Timed {
  /** Mean microseconds by kind of query. */
  readonly queries: Record<string, { readonly top10: number; readonly count: number }>;
  /** For skerry: from the start of the process until it has read the documents of the first query's best ten. */
  readonly firstAnswerSeconds?: number;
  readonly searchPeakBytes?: number;
}

const INDEXING_THREADS = 2;
const LIBRARY_HEAP_MB = 12_000;
const GSON = '/usr/share/java/gson.jar';

const luceneJars = (): string[] =>
  filesMatching(
    '/usr/share/java',
    /^lucene-(core|queryparser|queries|sandbox|facet|grouping|highlighter|memory)-8.*\.jar$/,
  );

export const LUCENE_PACKAGES: Packages = {
  'liblucene8-java': () => luceneJars().length > 0,
  'libgoogle-gson-java': () => existsSync(GSON),
  'default-jdk-headless': () => isOnPath('javac'),
};

/** One side of the comparison. Each step is a new process that prints JSON, so no step warms or burdens another. */
export class Peer {
  /** Node's own options, such as `--cpu-prof`, reach its processes. */
  static skerry(folder: string, signal: AbortSignal, program = 'skerry-peer.js'): Peer {
    const args = [...process.execArgv, join(import.meta.dirname, '../dist', program)];
    return new Peer('skerry', process.execPath, args, join(folder, 'skerry'), signal);
  }

  static lucene(folder: string, signal: AbortSignal, program = 'LucenePeer.java'): Peer {
    const classPath = [...luceneJars(), GSON].join(delimiter);
    const args = ['-XX:+UseParallelGC', '-cp', classPath, join(import.meta.dirname, '../java', program)];
    return new Peer('lucene', 'java', args, join(folder, 'lucene'), signal);
  }

  /** Its steps are the names of the libraries. */
  static library(folder: string, signal: AbortSignal): Peer {
    const args = [`--max-old-space-size=${LIBRARY_HEAP_MB}`, join(import.meta.dirname, 'library-peer.js')];
    return new Peer('library', process.execPath, args, folder, signal);
  }

  private constructor(
    readonly name: 'skerry' | 'lucene' | 'library',
    private readonly command: string,
    private readonly args: readonly string[],
    private readonly indexFolder: string,
    private readonly signal: AbortSignal,
  ) {}

  index(corpus: string): Promise<Indexed> {
    return this.run('index', corpus, String(INDEXING_THREADS));
  }

  indexAndUpdate(corpus: string, segmentDocuments: number): Promise<Indexed> {
    return this.run('update', corpus, String(segmentDocuments));
  }

  answer(tasksFile: string): Promise<Answer[]> {
    return this.run('answer', tasksFile);
  }

  time(tasksFile: string, warmUpMs = USUAL_METHOD.warmUpMs): Promise<Timed> {
    return this.run('time', tasksFile, String(warmUpMs));
  }

  async run<Result>(step: string, ...inputs: string[]): Promise<Result> {
    const args = [...this.args, step, this.indexFolder, ...inputs];
    const child = spawn(this.command, args, { stdio: ['ignore', 'pipe', 'inherit'], signal: this.signal });
    const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
    if (child.exitCode === 0) return JSON.parse(output) as Result;
    throw new BenchError(`${this.name} failed to ${step} (${child.signalCode ?? `exit code ${child.exitCode}`}).`);
  }
}
