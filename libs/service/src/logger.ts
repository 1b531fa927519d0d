import { type Logger, pino } from 'pino';
import type { Settings } from './settings/definitions.js';

interface LogRecord {
  readonly level: string;
  readonly msg?: string;
  readonly err?: { readonly message?: string; readonly stack?: string };
}

const PREFIXES: Readonly<Record<string, string>> = { warn: 'Warning: ', error: 'Error: ', fatal: 'Error: ' };

function plainLine({ level, msg = '', err }: LogRecord, withStack: boolean): string {
  const cause = withStack ? err?.stack : err?.message;
  return `${PREFIXES[level] ?? ''}${msg}${cause && cause !== msg ? ` (${cause})` : ''}`;
}

/** Logs JSON lines, or with `logFormat: 'plain'` only each line's sentence. `print` takes one line, with no line end. */
export function createLogger(
  { logLevel, logFormat }: Pick<Settings, 'logLevel' | 'logFormat'>,
  print: (line: string) => void,
): Logger {
  const write = (json: string) =>
    print(logFormat === 'plain' ? plainLine(JSON.parse(json) as LogRecord, logLevel === 'debug') : json.trimEnd());
  return pino(
    { level: logLevel, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    { write },
  );
}
