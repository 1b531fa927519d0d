import type { Random } from '../../../libs/engine/src/testing/random.js';

const ODD_TEXTS = ['', ' ', '\0', '\n', '\r', '\ud800', '\udc00', '\uffff', '\ufeff', '𐐨', 'İ', 'e\u0301', '\\', '"'];
const ODD_NAMES = ['__proto__', 'constructor', 'toString', 'length', '../x', '_score', '_doc', '_child', 'id'];
const ODD_NUMBERS = [0, -1, 1, 2, 0.5, 255, 256, 65_536, 2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53 - 1, 1e308, -1e308];

/** `text` with a few pieces put in, cut out or repeated. `pieces` are the tokens of its language. */
export function mutateText(random: Random, text: string, pieces: readonly string[]): string {
  let mutated = text;
  for (let steps = random.skewed(6); steps > 0; steps--) {
    const start = random.integer(0, mutated.length);
    const end = Math.min(mutated.length, start + random.skewed(8));
    const piece = random.pick([
      () => '',
      () => random.pick(pieces),
      () => random.pick(pieces),
      () => random.pick(pieces).repeat(random.skewed(3000)),
      () => mutated.slice(start, end).repeat(random.skewed(100)),
      () => String(random.pick([...ODD_TEXTS, ...ODD_NAMES, ...ODD_NUMBERS])),
    ])();
    mutated = mutated.slice(0, start) + piece + mutated.slice(end);
  }
  return mutated;
}

/** Every key and value within the samples, by which a mutation brings in what is right elsewhere. */
export function partsOf(value: unknown): [key: string, value: unknown][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap((entry) => [entry, ...partsOf(entry[1])]);
}

/** A copy of JSON data with one member changed, dropped or added. */
export function mutateData(random: Random, data: unknown, parts: readonly [string, unknown][]): unknown {
  if (typeof data === 'object' && data !== null && random.chance(0.93)) {
    const entries = Object.entries(data);
    const at = random.integer(0, entries.length - 1);
    const choice = entries.length === 0 ? 0 : random.integer(0, 9);
    if (choice === 0) entries.push(random.pick(parts));
    else if (choice === 1) entries.splice(at, 1);
    else {
      const [key, value] = entries[at];
      const akin = parts.filter(([other]) => other === key);
      entries[at] = [key, choice < 4 && akin.length > 0 ? random.pick(akin)[1] : mutateData(random, value, parts)];
    }
    return Array.isArray(data) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
  if (typeof data === 'number' && random.chance(0.8)) return random.pick(ODD_NUMBERS);
  if (typeof data === 'string' && random.chance(0.5)) return mutateText(random, data, ODD_NAMES);
  return random.pick([
    random.pick([...ODD_TEXTS, ...ODD_NAMES]),
    random.pick([...ODD_NUMBERS, 2n ** 63n, -(2n ** 63n)]),
    random.pick([null, true, false, [], {}, [data], [null]]),
    random.pick(parts)[1],
  ]);
}

/** A copy of the same length with a few bytes changed, from `start` on. */
export function mutateBytes(random: Random, bytes: Uint8Array, start = 0, end = bytes.length): Buffer {
  const copy = Buffer.from(bytes);
  for (let steps = 1 + random.skewed(4); steps > 0; steps--) {
    const at = random.integer(start, end - 1);
    if (random.chance(0.4)) copy[at] ^= 1 << random.integer(0, 7);
    else
      copy.fill(
        random.pick([0, 0x7f, 0x80, 0xff, random.integer(0, 255)]),
        at,
        Math.min(end, at + 1 + random.skewed(8)),
      );
  }
  return copy;
}
