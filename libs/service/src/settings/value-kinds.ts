import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { type Address, parseGrpcAddress } from '../address.js';
import { parseShardChoice, type ShardChoice } from './shard-choice.js';

/** How a setting's text becomes its value. Flags, variables and the config file all give text. */
export interface ValueKind<T> {
  /** Stands for the value in `--help`. A switch has none. */
  readonly placeholder?: string;
  /** The flag may be repeated. Several values are then one text: a JSON array. */
  readonly isList?: boolean;
  /** Completes "… must be". */
  readonly expected: string;
  /** Undefined if the text is not valid. `base` is the folder that relative paths start from. */
  parse(text: string, base: string): T | undefined;
}

export function text(placeholder: string): ValueKind<string> {
  return { placeholder, expected: 'some text', parse: (value) => (value === '' ? undefined : value) };
}

/** A key travels in a header, which carries nothing else unchanged. */
export const key: ValueKind<string> = {
  placeholder: 'key',
  expected: 'printable ASCII with no spaces',
  parse: (value) => (/^[!-~]+$/.test(value) ? value : undefined),
};

export const names: ValueKind<readonly string[]> = {
  placeholder: 'names',
  expected: 'names with commas between them',
  parse: (value) => value.split(/[\s,]+/).filter((name) => name !== ''),
};

/** As a browser writes it in `Origin`. */
function originOf(given: string): string | undefined {
  if (given === '*') return given;
  const url = URL.canParse(given) ? new URL(given) : undefined;
  return url?.host && url.pathname.length <= 1 ? `${url.protocol}//${url.host}`.toLowerCase() : undefined;
}

export const origins: ValueKind<readonly string[]> = {
  placeholder: 'origins',
  expected: 'origins such as https://example.com or http://localhost:3000, with commas between them, or *',
  parse(value, base) {
    const items = names.parse(value, base)?.map(originOf);
    return items?.every((item) => item !== undefined) ? items : undefined;
  },
};

export const grpcAddresses: ValueKind<readonly Address[]> = {
  placeholder: 'addresses',
  expected: 'addresses such as searchers:50051 or 10.0.0.7:50051, with commas between them',
  parse(value, base) {
    const addresses = names.parse(value, base)?.map(parseGrpcAddress);
    return addresses?.every((address) => address !== undefined) ? addresses : undefined;
  },
};

export const shards: ValueKind<ShardChoice> = {
  placeholder: 'shards',
  expected: 'all, numbers such as 0,2-3, or a share such as 1/4',
  parse: parseShardChoice,
};

/** A shell expands `~`, but not in `--data=~/x` or in a file. */
export function resolvePath(base: string, path: string): string {
  return resolve(
    base,
    path.replace(/^~(?=$|[/\\])/, () => homedir()),
  );
}

export function path(placeholder: string): ValueKind<string> {
  return {
    placeholder,
    expected: 'a path',
    parse: (value, base) => (value === '' ? undefined : resolvePath(base, value)),
  };
}

export const httpUrl: ValueKind<string> = {
  placeholder: 'url',
  expected: 'an address such as http://127.0.0.1:8123',
  parse(value) {
    const url = value.includes('://') ? value : `http://${value}`;
    return /^https?:/i.test(url) && URL.canParse(url) ? url.replace(/\/+$/, '') : undefined;
  },
};

export const redisUrl: ValueKind<string> = {
  placeholder: 'url',
  expected: 'an address such as redis://127.0.0.1:6379 or rediss://:password@host:6380/0',
  parse: (value) => (/^rediss?:\/\/[^/]+(\/\d*)?(\?.*)?$/.test(value) && URL.canParse(value) ? value : undefined),
};

export function oneOf<const T extends string>(...choices: T[]): ValueKind<T> {
  return {
    placeholder: choices.join('|'),
    expected: `one of ${choices.join(', ')}`,
    parse: (value) => choices.find((choice) => choice === value.toLowerCase()),
  };
}

export const onOff: ValueKind<boolean> = {
  expected: 'true or false',
  parse(value) {
    if (/^(true|yes|on|1)$/i.test(value)) return true;
    return /^(false|no|off|0)$/i.test(value) ? false : undefined;
  },
};

const within = (value: number, min: number, max: number) => (value >= min && value <= max ? value : undefined);

/** Node's timers and most of its sizes end here. */
const MAX_INT32 = 2 ** 31 - 1;

export function integer(min: number, max = MAX_INT32, placeholder = 'n'): ValueKind<number> {
  return {
    placeholder,
    expected: `a whole number from ${min} to ${max}`,
    parse: (value) => (/^\d+(\.0+)?$/.test(value) ? within(Number(value), min, max) : undefined),
  };
}

export const milliseconds = integer(1, MAX_INT32, 'ms');

const UNITS = ['', 'k', 'm', 'g'];

export const size: ValueKind<number> = {
  placeholder: 'size',
  expected: 'a size such as 65536, 64KB or 256MB',
  parse(value) {
    const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/.exec(value.toLowerCase()) ?? [];
    return within(Math.floor(Number(amount) * 1024 ** UNITS.indexOf(unit)), 1, Number.MAX_SAFE_INTEGER);
  },
};

/** A text that is no JSON array is a list of one, as a variable usually is. */
function listOf<T>(
  placeholder: string,
  expected: string,
  parseItem: (item: unknown, base: string) => T | undefined,
): ValueKind<readonly T[]> {
  const itemsOf = (value: string): unknown[] => {
    try {
      return /^\[\s*["{\]]/.test(value) ? (JSON.parse(value) as unknown[]) : [value];
    } catch {
      return [value];
    }
  };
  return {
    placeholder,
    expected,
    isList: true,
    parse(value, base) {
      const items = itemsOf(value).map((item) => parseItem(item, base));
      return items.every((item) => item !== undefined) ? items : undefined;
    },
  };
}

export const folders = listOf('dir', 'a folder or a list of them', (item, base) =>
  typeof item === 'string' && item !== '' ? resolvePath(base, item) : undefined,
);

export const globs = listOf('glob', 'a glob or a list of them, with no leading "!"', (item) =>
  typeof item === 'string' && /^[^!]/.test(item) ? item : undefined,
);

export const patterns = listOf('regex', 'a regular expression, or a list of them or of {pattern, key}', (item) => {
  const given: Record<string, unknown> = typeof item === 'object' ? { ...item } : { pattern: item };
  const { pattern, key, ...unknown } = given;
  const isKey =
    key === undefined || typeof key === 'string' || (typeof key === 'number' && Number.isInteger(key) && key >= 0);
  const isValid = typeof pattern === 'string' && pattern !== '' && isKey && Object.keys(unknown).length === 0;
  return isValid ? { pattern, key } : undefined;
});
