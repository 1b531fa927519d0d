import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { MAIN } from './built-command.js';

export interface CommandOptions {
  readonly env?: Record<string, string>;
  readonly cwd?: string;
  /** A command that sets something up and then becomes the one after it, as `unshare` does. */
  readonly wrapper?: readonly string[];
  /** Another Node and another skerry, in place of this Node and the clone's. */
  readonly installed?: readonly [node: string, script: string];
}

export interface Outcome {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A busy machine can pass the usual limits. A test of a limit sets its own. */
const PATIENT = { SKERRY_SEARCH_TIMEOUT_MS: '60000', SKERRY_PEER_TIMEOUT_MS: '60000' };

const running = new Set<ChildProcessWithoutNullStreams>();
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** The built `skerry` command, running. It ends with this process at the latest. */
export class Command {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Outcome>;
  stdout = '';
  stderr = '';

  constructor(
    args: readonly string[],
    { env, cwd, wrapper = [], installed = [process.execPath, MAIN] }: CommandOptions = {},
  ) {
    // The developer's own settings must not reach the tests.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(SKERRY_|AWS_|npm_)/.test(name));
    const [program, ...words] = [...wrapper, ...installed, ...args];
    this.child = spawn(program, words, { cwd, env: { ...Object.fromEntries(inherited), ...PATIENT, ...env } });
    running.add(this.child);
    this.child.once('exit', () => running.delete(this.child));
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.ended = once(this.child, 'close').then(([code]) => ({ code, stdout: this.stdout, stderr: this.stderr }));
  }

  /** Waits for standard output to match, and fails with all the output if the command ends first. */
  printed(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(this.stdout);
        if (!match) return;
        this.child.stdout.off('data', look);
        resolve(match);
      };
      this.child.stdout.on('data', look);
      look();
      this.ended.then(() => reject(new Error(`skerry ended before ${pattern}:\n${this.stdout}${this.stderr}`)));
    });
  }
}

/** Runs the command to its end. */
export function skerry(args: readonly string[], options: CommandOptions & { input?: string } = {}): Promise<Outcome> {
  const command = new Command(args, options);
  command.child.stdin.end(options.input);
  return command.ended;
}
