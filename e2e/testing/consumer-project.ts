import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { ROOT } from './built-command.js';
import { Scratch } from './scratch.js';

/** What the package `node` fetches from the registry in its install script. */
const NODE_24 = `node-${process.platform}-${process.arch}@24.9.0`;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

/** Someone's project outside the clone, into which skerry is installed. */
export class ConsumerProject {
  readonly scratch = new Scratch();
  readonly folder = this.scratch.folder('project');
  readonly skerry = join(this.folder, 'node_modules/skerry');

  constructor() {
    this.scratch.write('project/package.json', '{"private": true, "type": "module"}');
    cpSync(join(import.meta.dirname, 'consumer'), this.folder, { recursive: true });
  }

  /** Gives what it printed, on either stream, and fails with that. */
  async run(program: string, words: readonly string[], cwd = this.folder): Promise<{ stdout: string; stderr: string }> {
    // `npm run` puts the clone's programs first, and they must not stand in for missing ones.
    const PATH = process.env.PATH.split(':').filter((folder) => !folder.startsWith(ROOT));
    // The test runner's NODE_ENV would make the page's build one for development.
    const env = { ...process.env, PATH: PATH.join(':'), NODE_ENV: undefined };
    return promisify(execFile)(program, words, { cwd, env }).catch((error) => {
      throw new Error(`${error.message}${error.stdout}`);
    });
  }

  /** Through a repository of the clone's files as they are now, committed or not. */
  async installFromGit(): Promise<void> {
    const repository = this.scratch.folder('repository');
    const { stdout } = await this.run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT);
    for (const name of stdout.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, name), join(repository, name));
    }
    const anyone = ['-c', 'user.name=test', '-c', 'user.email=test@localhost'];
    for (const step of [['init'], ['add', '.'], [...anyone, 'commit', '-qm', 'All']])
      await this.run('git', step, repository);
    await this.run('npm', [...INSTALL, `git+${pathToFileURL(repository)}`]);
  }

  /** Gives npm's warnings. */
  async installFromTarball(): Promise<string> {
    const packed = this.scratch.folder('packed');
    await this.run('npm', ['pack', '--pack-destination', packed], ROOT);
    return (await this.run('npm', [...INSTALL, join(packed, readdirSync(packed)[0]), '@types/node@20'])).stderr;
  }

  /** Gives the program's path. */
  async installNode24(): Promise<string> {
    const folder = this.scratch.folder('node-24');
    await this.run('npm', [...INSTALL, '--prefix', folder, NODE_24]);
    return join(folder, 'node_modules/.bin/node');
  }

  files(): string[] {
    const names = readdirSync(this.skerry, { recursive: true, encoding: 'utf8' });
    return names
      .filter((name) => !name.startsWith('node_modules') && statSync(join(this.skerry, name)).isFile())
      .sort();
  }
}
