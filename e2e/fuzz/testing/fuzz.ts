import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import { problemOf } from '@skerry/api';
import { expect, test } from 'vitest';
import { Random, testSeed } from '../../../libs/engine/src/testing/random.js';

const isLong = import.meta.env.MODE === 'long';
/** How many times its usual number of cases each target gets. */
const SCALE = Number(process.env.FUZZ_SCALE ?? (isLong ? 100 : 1));
/** The short run is the same each time, so that it fails only for a change. */
const FIRST_SEED = isLong ? testSeed() : testSeed(1);
/** A limit against hangs only. */
const HANG_MS = 60_000;

const sandbox = createContext({});
const runWork = new Script('work()');

interface Target<Input> {
  readonly cases: number;
  /** The codes of the errors that it may give. Default: any that the caller gets as a 4xx. */
  readonly codes?: readonly string[];
  /** Set if no input may be refused. */
  readonly neverFails?: boolean;
  make(random: Random): Input;
  run(input: Input, random: Random): unknown;
}

/** A test that each input gives a result or a typed error. A failure names the seed that makes its input the first. */
export function fuzz<Input>(name: string, { cases, codes, neverFails, make, run }: Target<Input>): void {
  test(name, { timeout: 5 * HANG_MS * Math.max(1, SCALE) }, async () => {
    const outcomes = new Set<string>();
    const failures = new Map<string, string>();
    for (let seed = FIRST_SEED; seed < FIRST_SEED + cases * SCALE; seed++) {
      const random = new Random(seed);
      const input = make(random);
      try {
        await run(input, random);
        outcomes.add('result');
      } catch (error) {
        outcomes.add('error');
        const { status, code } = problemOf(error);
        if (!neverFails && (codes ? codes.includes(code) : status < 500)) continue;
        // One for each place, since a common fault would otherwise hide the rare ones.
        const place = /^ +at .*/m.exec((error as Error).stack ?? '')?.[0] ?? '';
        const shown = inspect(input, {
          depth: 8,
          maxStringLength: 300,
          maxArrayLength: 6,
          compact: true,
          breakLength: Infinity,
        });
        if (!failures.has(place)) failures.set(place, `SEED=${seed} ${String(error)}\n${place}\n${shown}`);
      }
    }
    expect([...failures.values()].join('\n\n')).toBe('');
    // Inputs that are all sound, or all refused, would show little.
    expect([...outcomes].sort()).toEqual(neverFails ? ['result'] : ['error', 'result']);
  });
}

/** For a synchronous target, whose hang no test's timer could end. This limit ends a loop inside WebAssembly too. */
export function fuzzWatched<Input>(name: string, target: Target<Input>): void {
  fuzz(name, {
    ...target,
    run(input, random) {
      sandbox.work = () => target.run(input, random);
      runWork.runInContext(sandbox, { timeout: HANG_MS });
    },
  });
}
