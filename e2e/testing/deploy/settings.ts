import { resolveSettings, SERVICE_SETTINGS, variableOf } from '@skerry/service/startup';
import { expect } from 'vitest';
import { readStages } from '../../../tools/dockerfile/stages.js';

/** What a container of our image starts with. */
export const IMAGE_VARIABLES: Record<string, string> = readStages().at(-1).env;

const KNOWN = Object.keys(SERVICE_SETTINGS).map(variableOf);

/** What skerry makes of a container's arguments and variables. It would ignore a misspelled variable, so this fails. */
export async function settingsOfContainer([service, ...folders]: string[], variables: Record<string, string>) {
  const env = { ...IMAGE_VARIABLES, ...variables };
  expect(['ingest', 'indexer', 'searcher']).toContain(service);
  // Settings go in variables, which leaves only ingest's folders as arguments.
  expect(folders.filter((folder) => service !== 'ingest' || !folder.startsWith('/'))).toEqual([]);
  expect(Object.keys(env).filter((name) => name.startsWith('SKERRY') && !KNOWN.includes(name))).toEqual([]);
  return resolveSettings(SERVICE_SETTINGS, { flags: {}, env, cwd: '/' });
}
