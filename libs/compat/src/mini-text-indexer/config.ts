import { readFile } from 'node:fs/promises';
import { type Pattern, resolvePattern } from '@skerry/extract';
import { reasonOf, sniffEncoding, UserError } from '@skerry/service/startup';
import iconv from 'iconv-lite';
import { z } from 'zod';

export interface Config {
  readonly paths: readonly string[];
  readonly filePatterns: readonly string[];
  readonly textPatterns: readonly Pattern[];
  /** What the user may not expect. */
  readonly warnings: readonly string[];
}

/** Reads an object as Go does: a key may be in any case, `null` is no value, and unknown keys are passed over. */
function goObject<Shape extends z.ZodRawShape>(shape: Shape, onUnknown: (key: string) => void) {
  const names = new Map(Object.keys(shape).map((name) => [name.toLowerCase(), name]));
  return z.preprocess((given) => {
    if (typeof given !== 'object' || given === null || Array.isArray(given)) return given;
    const members = Object.entries(given).flatMap(([key, value]: [string, unknown]) => {
      const name = names.get(key.toLowerCase());
      if (name === undefined) onUnknown(key);
      return name === undefined || value === null ? [] : [[name, value] as const];
    });
    return Object.fromEntries(members);
  }, z.object(shape));
}

function configShape(onUnknown: (key: string) => void) {
  const texts = z.array(z.string()).default([]);
  const pattern = goObject({ pattern: z.string().default(''), key: z.int().nonnegative().default(0) }, onUnknown);
  return goObject({ paths: texts, filePatterns: texts, textPatterns: z.array(pattern).default([]) }, onUnknown);
}

async function readJson(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UserError(`Cannot read ${path}: ${reasonOf(error)}. Start in the folder that holds it.`);
  });
  const text = iconv.decode(bytes, sniffEncoding(bytes) ?? 'utf-8');
  if (text.includes('\uFFFD')) throw new UserError(`${path} is not UTF-8. Save it as UTF-8.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(reasonOf(error))?.[1];
    const line = position === undefined ? '' : ` at line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}`;
    throw new UserError(`${path} is not valid JSON${line}: ${reasonOf(error).replace(/\s+/g, ' ')}.`);
  }
}

async function checkPattern(given: Pattern, place: number, path: string): Promise<Pattern> {
  try {
    return await resolvePattern(given);
  } catch (error) {
    throw new UserError(`textPatterns[${place}] in ${path}, ${given.pattern}, cannot be used: ${reasonOf(error)}.`);
  }
}

export async function readConfig(path: string): Promise<Config> {
  const warnings = new Set<string>();
  const shape = configShape((key) => warnings.add(`The key ${JSON.stringify(key)} in ${path} has no effect.`));
  const { data, error } = shape.safeParse(await readJson(path));
  if (!data) {
    const faults = error.issues.map((issue) => {
      const subject = issue.path.length > 0 ? `${z.core.toDotPath(issue.path)} in ${path}` : path;
      return `${subject} is not valid: ${issue.message.replace(/^Invalid \w+: /, '')}.`;
    });
    throw new UserError(faults.join('\n'));
  }
  const patterns = await Promise.all(data.textPatterns.map((given, place) => checkPattern(given, place, path)));
  // An empty pattern matches at every character, and gives only keys that no request can reach.
  const config = { ...data, textPatterns: patterns.filter(({ pattern }) => pattern !== '') };
  for (const [key, list] of Object.entries(config)) {
    if (list.length === 0) warnings.add(`${path} has no ${key}, so nothing will be found.`);
  }
  return { ...config, warnings: [...warnings] };
}
