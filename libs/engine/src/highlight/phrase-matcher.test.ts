import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PhraseMatcher } from './phrase-matcher.js';

/** Every way to give each term of the phrase a position of its own. */
function placements(text, terms) {
  if (terms.length === 0) return [[]];
  return placements(text, terms.slice(0, -1)).flatMap((taken) =>
    text.flatMap((term, at) => (term === terms.at(-1) && !taken.includes(at) ? [[...taken, at]] : [])),
  );
}

it('finds a closest occurrence at each word where one ends', () => {
  const letter = fc.constantFrom('a', 'b', 'c');
  const slots = fc.array(fc.tuple(letter, fc.integer({ min: 1, max: 3 })), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(letter, { maxLength: 16, size: 'max' }), slots, fc.nat(7), (text, steps, slop) => {
      const terms = steps.map(([term]) => term);
      const positions = steps.map((_, i) => steps.slice(0, i + 1).reduce((sum, [, step]) => sum + step, 0));
      const distance = (placement) => {
        const starts = placement.map((at, i) => at - positions[i]);
        return Math.max(...starts) - Math.min(...starts);
      };
      const occurrences = placements(text, terms).filter((placement) => distance(placement) <= slop);

      const matcher = new PhraseMatcher({ words: terms.map((term) => [term]), positions, slop });
      for (const [position, term] of text.entries()) {
        const found = matcher.add({ term, position, start: 0, end: 0 })?.map((word) => word.position);
        const ending = occurrences.filter((placement) => Math.max(...placement) === position);
        const closest = ending.filter((placement) => distance(placement) === Math.min(...ending.map(distance)));
        if (ending.length === 0) expect(found).toBeUndefined();
        else expect(closest.map((placement) => placement.toSorted((a, b) => a - b))).toContainEqual(found);
      }
    }),
    { numRuns: 2000 },
  );
});
