import { type Definitions, flagOf, type SettingSources } from '@skerry/service/startup';
import { type Command, Option } from 'commander';
import { userDirectory } from './installation.js';

export function configOption(flag = '--config'): Option {
  return new Option(`${flag} <file>`, 'YAML or JSON file whose keys are these flags');
}

/** Gives a command a flag for each setting. Commander is told no default, which would beat a variable or the file. */
export function addSettings(
  command: Command,
  heading: string,
  definitions: Definitions,
  shortFlags: Readonly<Record<string, string>> = {},
): void {
  for (const [name, { kind, help, default: fallback }] of Object.entries(definitions)) {
    const flags = shortFlags[name] ? `${shortFlags[name]}, ${flagOf(name)}` : flagOf(name);
    const option = kind.placeholder
      ? new Option(`${flags} <${kind.placeholder}>`, fallback ? `${help} (default: ${fallback})` : help)
      : new Option(flags, help);
    // `--no-auth` is a setting of its own, and not the opposite of an `--auth`.
    option.negate = false;
    if (kind.isList) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
    command.addOption(option.helpGroup(heading));
  }
}

export function sourcesOf(command: Command): SettingSources {
  const given = Object.entries(command.opts<Record<string, string | string[] | true>>());
  return {
    flags: Object.fromEntries(
      given.map(([name, value]) => [name, Array.isArray(value) ? JSON.stringify(value) : String(value)]),
    ),
    env: process.env,
    cwd: userDirectory(),
  };
}
