import type { Explanation } from '@skerry/client';
import { counted, grouped } from '../text/format.js';

/** One of the amounts whose sum is a score. */
export interface Contribution {
  readonly value: number;
  /** A word or a phrase, or else the engine's own description. */
  readonly subject: string;
  readonly field?: string;
  readonly reasons: readonly string[];
}

/** The engine puts an invisible separator and a language after the name of a field that it has stemmed. */
const STEMS_SUFFIX = /\u2063[^:\s]*/g;

export const readable = (description: string): string => description.replace(STEMS_SUFFIX, '');

const everyNode = (node: Explanation): Explanation[] => [node, ...node.details.flatMap(everyNode)];

function contributionOf(node: Explanation): Contribution {
  const { value } = node;
  const description = readable(node.description);
  const [, patternField] = /^a constant score for a matching term of (.+)$/.exec(description) ?? [];
  if (patternField) {
    return {
      value,
      field: patternField,
      subject: 'Unfinished word or pattern',
      reasons: ['any word that fits scores the same'],
    };
  }
  const [, field, subject] = /^([^:]+):(.+), by /.exec(description) ?? [];
  if (!subject) return { value, subject: description.replace(/,? [a-z ]+ of:$/, ''), reasons: [] };

  const values = (ending: string) =>
    everyNode(node)
      .filter((each) => each.description.endsWith(ending))
      .map((each) => each.value);
  const [times] = values('occurrences in the document');
  const [having, ...otherWords] = values('documents with the term');
  const [all] = values('documents with the field');
  const [boost = 1] = values('boost');
  const reasons = [
    times !== undefined && `found ${times === 1 ? 'once' : counted(times, 'time')} here`,
    having !== undefined &&
      all !== undefined &&
      otherWords.length === 0 &&
      `in ${grouped(having)} of ${counted(all, 'document')}`,
    boost !== 1 && `counts ${Number(boost.toPrecision(3))}×`,
  ];
  return { value, field, subject, reasons: reasons.filter((reason) => reason !== false) };
}

/** Largest first. */
export function contributionsOf(explanation: Explanation): Contribution[] {
  const addends = (node: Explanation): Explanation[] =>
    node.description === 'the sum of:' ? node.details.flatMap(addends) : [node];
  return addends(explanation)
    .map(contributionOf)
    .sort((a, b) => b.value - a.value);
}
