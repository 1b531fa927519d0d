import { dirname } from 'node:path';
import { BadSetting } from '../user-error.js';
import { type Definition, type Definitions, flagOf, type ValuesOf, variableOf } from './definitions.js';
import { resolvePath } from './value-kinds.js';

export interface SettingSources {
  /** The text of each flag that was given, by the setting's name, `config` among them. */
  readonly flags: Readonly<Record<string, string | undefined>>;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Where relative paths in flags and variables start. Those in the config file start beside it. */
  readonly cwd: string;
}

interface Candidate {
  readonly text: string | undefined;
  /** Names the place in a message. */
  readonly origin: string;
  readonly base: string;
}

/** An empty variable counts as unset, since that is what compose files and shells make of a missing one. */
const variable = (env: SettingSources['env'], name: string) => env[variableOf(name)]?.trim() || undefined;

async function openConfig({ flags, env, cwd }: SettingSources): Promise<(name: string) => Candidate | undefined> {
  const given = flags.config ?? variable(env, 'config');
  if (given === undefined) return () => undefined;
  const path = resolvePath(cwd, given);
  // The parser is loaded only when there is a file, to keep commands quick to start.
  const { readConfigFile } = await import('./config-file.js');
  const values = await readConfigFile(path);
  return (name) => ({ text: values.get(name), origin: `"${flagOf(name).slice(2)}" in ${path}`, base: dirname(path) });
}

function firstValue({ kind, secret }: Definition, candidates: readonly (Candidate | undefined)[]): unknown {
  const chosen = candidates.find((candidate) => candidate?.text !== undefined);
  if (chosen?.text === undefined) return undefined;
  const value = kind.parse(chosen.text, chosen.base);
  if (value !== undefined) return value;
  throw new BadSetting(`${chosen.origin} must be ${kind.expected}${secret ? '' : `, not "${chosen.text}"`}.`);
}

/** A flag beats a variable, which beats the config file, which beats the default. */
export async function resolveSettings<D extends Definitions>(
  definitions: D,
  sources: SettingSources,
): Promise<ValuesOf<D>> {
  const { flags, env, cwd } = sources;
  const fromConfig = await openConfig(sources);
  const entries = Object.entries(definitions).map(([name, definition]) => [
    name,
    firstValue(definition, [
      { text: flags[name], origin: flagOf(name), base: cwd },
      { text: variable(env, name), origin: variableOf(name), base: cwd },
      fromConfig(name),
      { text: definition.default, origin: `The default of ${flagOf(name)}`, base: cwd },
    ]),
  ]);
  return Object.fromEntries(entries) as ValuesOf<D>;
}
