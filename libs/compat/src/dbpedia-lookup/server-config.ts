import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fieldsOfExpression } from '@skerry/engine/internal';
import { type GivenSettings, readYaml, reasonOf, UserError } from '@skerry/service/startup';
import { z } from 'zod';
import { amount, anyNumber, checkConfig, fieldType, flag, keys, listOf, text, wholeNumber } from './config-values.js';
import { compileTemplate } from './template/compile.js';
import { findCompiler } from './template/saxon.js';

export const FORMATS = ['JSON', 'JSON_RAW', 'JSON_FULL', 'XML'] as const;

const DEFAULT_MAX_RESULTS = 10_000;

const lookupField = keys({
  name: text,
  type: fieldType.default('text'),
  aliases: listOf(text).default([]),
  queryByDefault: flag.default(false),
  weight: amount.default(1),
  tokenize: flag.optional(),
  exact: flag.default(false),
  required: flag.default(false),
  allowPartialMatch: flag.default(false),
  highlight: flag.default(false),
});

const configFile = keys({
  version: z.unknown().optional(),
  maxBufferedDocs: anyNumber.optional(),
  logInterval: anyNumber.optional(),
  indexPath: text.optional(),
  exactMatchBoost: amount.default(10),
  prefixMatchBoost: amount.default(7),
  fuzzyMatchBoost: amount.default(1),
  fuzzyEditDistance: wholeNumber(2).default(2),
  fuzzyPrefixLength: wholeNumber().default(2),
  maxResults: wholeNumber().optional(),
  maxResultsCap: anyNumber.default(0),
  minScore: anyNumber.default(0.1),
  format: text.default('JSON'),
  formatTemplate: text.optional(),
  boostFormula: z.union([z.string(), z.number().transform(String)], 'must be an expression').optional(),
  lookupFields: listOf(lookupField).optional(),
  queryFields: listOf(lookupField).optional(),
});

export type LookupField = z.output<typeof lookupField>;

export interface Formula {
  readonly expression: string;
  readonly fields: readonly string[];
}

type KeptAsGiven = Omit<z.output<typeof configFile>, 'boostFormula' | 'formatTemplate' | 'queryFields'>;

/** Its paths are absolute. */
export interface ServerConfig extends KeptAsGiven {
  readonly folder: string;
  readonly maxResults: number;
  /** Infinite if there is none. */
  readonly maxResultsCap: number;
  readonly lookupFields: LookupField[];
  readonly formula?: Formula;
  /** `formatTemplate`, compiled. */
  readonly stylesheet?: string;
  /** For the log, which does not exist yet. */
  readonly warnings: readonly string[];
}

export type ConfigLimits = Pick<GivenSettings, 'maxLimit' | 'extractTimeoutMs'>;

/** Makes the error for a mistake in the file. */
type Wrong = (problem: string) => UserError;

function readFormula(expression: string | undefined, wrong: Wrong): Formula | undefined {
  if (!expression?.trim()) return undefined;
  try {
    return { expression, fields: fieldsOfExpression(expression) };
  } catch (error) {
    throw wrong(`"boostFormula" does not compile: ${reasonOf(error)}`);
  }
}

async function readTemplate(path: string, timeoutMs: number, wrong: Wrong): Promise<string> {
  if (!findCompiler()) {
    throw wrong(
      '"formatTemplate" needs Saxon, which is not open source. Run "npm install xslt3" where skerry is installed',
    );
  }
  return compileTemplate(path, timeoutMs).catch((error: unknown) => {
    throw wrong(`"formatTemplate" ${path} does not load: ${reasonOf(error)}`);
  });
}

/** Upstream looks in the working directory. A file beside the config is what a path means when that has none. */
function findTemplate(given: string, cwd: string, folder: string): string {
  const path = resolve(cwd, given);
  return existsSync(path) ? path : resolve(folder, given);
}

/** `path` is absolute. */
export async function readServerConfig(
  path: string,
  cwd: string,
  { maxLimit, extractTimeoutMs }: ConfigLimits,
): Promise<ServerConfig> {
  const { boostFormula, formatTemplate, queryFields, ...given } = checkConfig(configFile, await readYaml(path), path);
  const wrong: Wrong = (problem) => new UserError(`In ${path}: ${problem.replace(/\.$/, '')}.`);
  const { lookupFields = queryFields, maxResults = Math.min(DEFAULT_MAX_RESULTS, maxLimit) } = given;
  if (!lookupFields) throw wrong('"lookupFields" is missing');
  if (given.lookupFields && queryFields) throw wrong('"queryFields" is another name for "lookupFields". Keep one');
  const maxResultsCap = given.maxResultsCap >= 1 ? Math.floor(given.maxResultsCap) : Infinity;
  if (Math.min(maxResults, maxResultsCap) > maxLimit) {
    throw wrong(`"maxResults" is over ${maxLimit}. Lower it, or raise --max-limit`);
  }

  const warnings = lookupFields
    .filter(({ name, type, tokenize }) => type === 'text' && name !== 'id' && tokenize === undefined)
    .map(
      ({ name }) =>
        `The text field "${name}" has no "tokenize", so it is false: input of several words will not match.`,
    );
  if (!FORMATS.some((known) => known === given.format.toUpperCase())) {
    warnings.push(`"format" is none of ${FORMATS.join(', ')}, so it acts as JSON_RAW.`);
  }
  const folder = dirname(path);
  return {
    ...given,
    folder,
    indexPath: given.indexPath && resolve(folder, given.indexPath),
    maxResults,
    maxResultsCap,
    lookupFields,
    formula: readFormula(boostFormula, wrong),
    stylesheet:
      formatTemplate && (await readTemplate(findTemplate(formatTemplate, cwd, folder), extractTimeoutMs, wrong)),
    warnings,
  };
}
