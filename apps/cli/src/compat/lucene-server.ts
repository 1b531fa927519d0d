import {
  type Definitions,
  LIMIT_SETTINGS,
  REQUEST_SETTINGS,
  resolvePath,
  SERVER_SETTINGS,
  stopSignal,
  TUNING_SETTINGS,
  UserError,
} from '@skerry/service/startup';
import { type Command, Option } from 'commander';
import { examples } from '../examples.js';
import { userDirectory } from '../installation.js';
import { StandInCommand } from './stand-in-command.js';

const DEFAULT_PORT = 4000;
/** The binary port is the next one up. */
const LAST_PORT = 65_534;

interface OwnOptions {
  readonly ipPort?: readonly string[];
  readonly stateDir: string;
  readonly totalHits: 'number' | 'object';
}

function without<D extends Definitions>(definitions: D, ...names: (keyof D)[]): Definitions {
  return Object.fromEntries(Object.entries(definitions).filter(([name]) => !names.includes(name)));
}

/** Reads `host`, `host:port` or `[address]:port`. */
function addressOf(text: string, defaultPort: number): { host: string; port: number } {
  const [, name, bracketed, port = defaultPort] = /^(?:([\w.-]+)|\[([\da-fA-F:.]+)\])(?::(\d{1,5}))?$/.exec(text) ?? [];
  const host = name ?? bracketed;
  if (host === undefined) throw new UserError(`-ipPort must be host or host:port, not "${text}".`);
  return { host, port: Number(port) };
}

async function run(command: StandInCommand): Promise<void> {
  const { ipPort, stateDir, totalHits } = command.opts<OwnOptions>();
  const settings = await command.settings();
  const addresses = ipPort?.map((text) => addressOf(text, settings.port)) ?? [
    { host: settings.host, port: settings.port },
  ];
  if (addresses.some(({ port }) => port > LAST_PORT)) {
    throw new UserError(`The port must be at most ${LAST_PORT}, since the binary port is the next one.`);
  }
  const workingDir = userDirectory();
  const stopped = stopSignal();
  const { runLuceneServer } = await import('@skerry/compat/lucene-server');
  const own = { addresses, workingDir, totalHits, stateDir: resolvePath(workingDir, stateDir) };
  await runLuceneServer({ ...settings, ...own }, stopped, (line) => console.log(line));
}

export function addLuceneServer(compat: Command): void {
  const { indexThreads, searchThreads, cacheBytes } = TUNING_SETTINGS;
  const command = new StandInCommand('lucene-server', {
    defaults: { port: String(DEFAULT_PORT) },
    singleDash: true,
    groups: {
      'Server:': {
        ...without(SERVER_SETTINGS, 'grpcPort', 'data', 'store', 'redis', 'shards', 'peers'),
        ...REQUEST_SETTINGS,
      },
      'Tuning:': { indexThreads, searchThreads, cacheBytes },
      'Limits:': without(LIMIT_SETTINGS, 'maxBacklog', 'extractTimeoutMs'),
    },
  });
  command
    .copyInheritedSettings(compat)
    .summary("answer Lucene Server's JSON commands and its binary CSV port")
    .description("Answers Lucene Server's commands, which /docs lists, and takes CSV on the next port up.")
    .option(
      '--ipPort <host[:port]>',
      'in place of --host and --port; may be repeated',
      (text, before: string[] = []) => [...before, text],
    )
    .option('--stateDir <dir>', 'holds the list of indices, and those with no rootDir', '~/lucene/server')
    .option('--maxHTTPThreadCount <n>', 'has no effect')
    .addOption(
      new Option('--totalHits <form>', "a search's totalHits, as in Lucene 6 or as in Lucene 9")
        .choices(['number', 'object'])
        .default('number'),
    )
    .addHelpText('after', examples('skerry compat lucene-server -ipPort localhost:4000 -stateDir state'))
    .action(() => run(command));
  compat.addCommand(command);
}
