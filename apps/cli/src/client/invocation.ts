import { type ClientSettings, flagOf, type SettingSources } from '@skerry/service/startup';
import { commandName } from '../installation.js';
import { printable } from '../terminal/printable.js';
import { shellWord } from '../terminal/wording.js';

const SERVER_FLAGS = ['config', 'url', 'host', 'port', 'tlsCa', 'tlsCert'];
const KEY_FLAGS = ['apiKey', 'readKey'];

/** How a client command was run. */
export interface Invocation extends ClientSettings {
  /** The flags as they were typed, by the setting's name. */
  readonly flags: SettingSources['flags'];
}

/** A command for the user to copy, which reaches the same server as this one did. A key is not printed. */
export function nextCommand({ flags }: Pick<Invocation, 'flags'>, ...words: string[]): string {
  const repeated = [...SERVER_FLAGS, ...KEY_FLAGS].flatMap((name) => {
    const value = flags[name];
    if (value === undefined) return [];
    return [flagOf(name), KEY_FLAGS.includes(name) ? 'KEY' : value];
  });
  return printable([commandName(), ...[...words, ...repeated].map(shellWord)].join(' '));
}
