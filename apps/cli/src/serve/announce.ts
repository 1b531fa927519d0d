import type { FolderWatcher, ScanProgress } from '@skerry/ingest';
import type { Logger, Settings } from '@skerry/service';
import { localUrl, SERVER_SETTINGS } from '@skerry/service/startup';
import type { StandIn } from '../compat/stand-in.js';
import { commandName } from '../installation.js';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import type { Progress, ProgressLine } from '../terminal/progress-line.js';
import { counted, grouped } from '../terminal/wording.js';

const DEFAULT_URL = localUrl(SERVER_SETTINGS.host.default, Number(SERVER_SETTINGS.port.default));

/** Says where the server is, and how to search it. */
export function announce(
  { folders, data, apiKey, readKey, logFormat }: Settings,
  { url, grpc, standIn }: { url: string; grpc?: string; standIn?: StandIn },
  log: Logger,
): void {
  if (logFormat === 'json') return log.info({ url, grpc, folders, data }, `skerry is running at ${url}`);
  const { bold, cyan } = colorsFor(process.stdout);
  const hasKey = apiKey !== undefined || readKey !== undefined;
  const flags = `${url === DEFAULT_URL ? '' : ` --url ${url}`}${hasKey ? ' --api-key KEY' : ''}`;
  const header = hasKey ? " -H 'Authorization: Bearer KEY'" : '';
  const searches = standIn
    ? [`  Search  ${bold(`curl '${url}${standIn.example}'${header}`)}`]
    : [
        `  API     ${url}/docs`,
        '',
        `  Search  ${bold(`open ${cyan(url)} in a browser`)}`,
        `      or  ${commandName()} search "some words"${flags}`,
        `      or  curl '${url}/v1/indexes/files/search?q=some+words'${header}`,
      ];
  const lines = [
    `skerry is running at ${bold(cyan(url))}${standIn ? ` in place of ${standIn.name}` : ''}`,
    '',
    ...folders.map((folder) => `  Folder  ${printable(folder)}`),
    `  Data    ${printable(data)}`,
    ...(grpc ? [`  gRPC    ${grpc}`] : []),
    ...searches,
    '',
  ];
  console.log(lines.join('\n'));
}

function describe({ walking, found, changed, done }: ScanProgress): Progress {
  if (walking) return { text: `Looking for files: ${grouped(found)} found, ${grouped(done)} indexed` };
  return { text: `Indexing: ${grouped(done)} of ${counted(changed, 'file')}`, share: changed > 0 ? done / changed : 1 };
}

/** Shows the first scan's progress, and then its outcome unless the server is stopped first. */
export async function reportFirstScan(
  watcher: FolderWatcher,
  context: { settings: Settings; log: Logger; progress: ProgressLine; stopped: Promise<void> },
): Promise<void> {
  const { settings, log, progress, stopped } = context;
  const started = performance.now();
  const over = Promise.race([watcher.firstScan, stopped]);
  await (settings.logFormat === 'json' ? over : progress.during(over, () => describe(watcher.progress)));

  const { finished, found, changed } = watcher.progress;
  if (!finished) return;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const work = changed === 0 ? 'nothing new to index' : `${counted(changed, 'change')} indexed in ${seconds} s`;
  const summary = `Ready: ${counted(found, 'file')}, ${work}. Watching for changes.`;
  if (settings.logFormat === 'json') log.info({ found, changed }, summary);
  else console.log(summary);
}
