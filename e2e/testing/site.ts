import type { Failure } from '@skerry/api';
import { expect } from 'vitest';
import type { Cluster } from './cluster.js';
import { Scratch } from './scratch.js';
import { Server, type ServerOptions } from './server.js';

/** So that only events can bring a change in. */
export const NO_RESCAN = ['--rescan-ms', '86400000'];

/** One store, whose folders are followed by one process at a time: `skerry serve`, or the ingest of a cluster. */
export class Site {
  readonly scratch = new Scratch();
  /** The process that follows the folders, and takes writes. */
  watcher!: Server;
  #searcher: Server | undefined;

  constructor(private readonly cluster?: Cluster) {}

  get searcher(): Server {
    return this.#searcher ?? this.watcher;
  }

  /** Replaces the watcher, and resolves when its first scan is committed. Folders are named within `scratch`. */
  async follow(names: readonly string[], options: ServerOptions = {}): Promise<Server> {
    await this.watcher?.stop();
    const { cluster, scratch } = this;
    const settings = { data: scratch.path('data'), ...options, folders: names.map((name) => scratch.folder(name)) };
    if (!cluster) return (this.watcher = await Server.start(settings));
    const others = this.#searcher ? [] : [cluster.start('searcher'), cluster.start('indexer')];
    const [watcher, searcher] = await Promise.all([cluster.start('ingest', settings), ...others]);
    this.#searcher ??= searcher;
    await watcher.command.printed(/Ready: /);
    return (this.watcher = watcher);
  }

  /** Expects something, sooner or later, of the sorted ids of the files that match. */
  found(query: string) {
    return expect.poll(async () => (await this.searcher.ids('files', query)).sort());
  }

  warned(pattern: RegExp): Promise<void> {
    const { command } = this.watcher;
    return expect.poll(() => command.stdout + command.stderr).toMatch(pattern);
  }

  /** Each as its id and its reason. */
  async failures(): Promise<string[]> {
    return (await this.searcher.ok('GET', 'files/failures')).map(({ id, reason }: Failure) => `${id} ${reason}`);
  }

  async remove(): Promise<void> {
    await this.watcher?.stop('SIGKILL');
    await this.cluster?.stop();
    this.scratch.remove();
  }
}
