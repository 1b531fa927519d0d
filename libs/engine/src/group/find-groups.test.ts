import { describe, expect, test } from 'vitest';
import { comparable, naturalOrder, randomKey, sortMatches } from '../sort/testing/brute-force.js';
import { layOut, LAYOUTS, randomItems, randomMatching } from '../sort/testing/catalogue.js';
import { Random, testSeed } from '../testing/random.js';

const seed = testSeed();
const items = randomItems(new Random(seed), 2200);

const sorted = (matches, sort) => (sort ? sortMatches(matches, sort) : matches);

function bruteForce(matches, sort, { field, limit = 10, offset = 0, hitLimit = 1, hitOffset = 0, ...group }) {
  const valueOf = ({ item }) => item.values[field].toSorted(naturalOrder)[0] ?? null;
  const leaders = new Map();
  for (const match of sorted(matches, group.sort ?? sort))
    if (!leaders.has(valueOf(match))) leaders.set(valueOf(match), match);
  const ranked = sorted(matches, sort).map((match) => [valueOf(match), match]);
  const groups = (group.values ?? [...leaders.keys()].slice(offset, offset + limit)).map((value) => {
    const members = ranked.filter(([own]) => own === value).map(([, match]) => match);
    const best = group.values ? undefined : leaders.get(value);
    return { value, best, total: members.length, hits: members.slice(hitOffset, hitOffset + hitLimit) };
  });
  return { groups, total: matches.length, groupCount: group.countGroups ? leaders.size : undefined };
}

describe.each(LAYOUTS.filter((name) => name !== 'sorted segments'))(`%s, seed ${seed}`, (name) => {
  const random = new Random(seed + LAYOUTS.indexOf(name));
  const { searcher, matches } = layOut(name, items, random);
  const randomSort = () => (random.chance(0.4) ? undefined : random.list(1, 2, () => randomKey(random)));

  test('groups, their hits and their counts are those of brute force', async () => {
    for (let round = 0; round < 16; round++) {
      const query = randomMatching(random);
      const sort = randomSort();
      const group = {
        field: random.pick(['kind', 'author', 'author', 'tags', 'rare']),
        hitLimit: random.pick([undefined, 0, 4]),
        hitOffset: random.pick([undefined, 2]),
        countGroups: random.chance(0.5),
        ...(random.chance(0.15)
          ? { values: ['k1', null, 'a3', 'ä', 'k1', 'none'] }
          : { sort: randomSort(), limit: random.pick([undefined, 0, 1, 3]), offset: random.pick([undefined, 2, 30]) }),
      };
      const summary = ({ groups, total, groupCount }) => ({
        total,
        groupCount,
        groups: groups.map(({ best, hits, ...rest }) => ({
          ...rest,
          best: best && comparable(best, group.sort ?? sort),
          hits: hits.map((hit) => [comparable(hit, sort), hit.score]),
        })),
      });
      const result = await searcher.search(query, { sort, group, scores: true });
      expect(summary(result), JSON.stringify({ query, sort, group })).toEqual(
        summary(bruteForce(await matches(query), sort, group)),
      );
    }
  });

  test("fetching completes each group's hits", async () => {
    const { groups } = await searcher.search({ type: 'all' }, { group: { field: 'kind', hitLimit: 2 }, fetch: {} });
    const kinds = groups.map(({ value, hits }) => [value, hits.map((hit) => JSON.parse(hit.source).kind[0])]);
    expect(kinds.sort()).toEqual(['k0', 'k1', 'k2', 'k3'].map((kind) => [kind, [kind, kind]]));
  });
});
