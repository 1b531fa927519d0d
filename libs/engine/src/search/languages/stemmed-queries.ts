// In a field that follows its documents' languages, a query holds unstemmed words. They are stemmed when it runs, and
// only for the languages that the leaves have.
import type { Language } from '../../analysis/languages/languages.js';
import { stemsField } from '../../analysis/languages/stems-field.js';
import type { Query, TermQuery } from '../../query/query.js';
import { spanField } from '../../query/span-field.js';
import type { SearchContext } from '../search-context.js';
import { hasLanguages, languagesOf } from './language-context.js';

/** The languages in which the query's words stand for their stems. None, for most queries and fields. */
export function stemmedLanguages(query: Query, context: SearchContext): readonly Language[] {
  const field = stemmedField(query);
  return field === undefined ? [] : languagesOf(field, context);
}

function stemmedField(query: Query): string | undefined {
  switch (query.type) {
    case 'term':
      // A term with its own `docFreq` is one that a fuzzy query found among the unstemmed words.
      return query.docFreq === undefined ? query.field : undefined;
    case 'synonym':
    case 'payloadTerm':
    case 'phrase':
    case 'multiPhrase':
      return query.field;
    case 'spanNear':
    case 'spanOr':
    case 'spanNot':
    case 'spanFirst':
    case 'spanFieldMask':
      return spanField(query);
    default:
      return undefined;
  }
}

/** The words or phrases that a clause offers a choice of: the parser makes one for each default field. */
function choicesOf(clause: Query): readonly Query[] {
  if (clause.type === 'disjunctionMax') return clause.queries;
  if (clause.type !== 'boolean' || clause.must || clause.filter || clause.mustNot) return [clause];
  return clause.should ?? [];
}

interface RequiredWord {
  readonly clause: Query;
  /** Those of its choices that are in a field with languages. */
  readonly choices: readonly Query[];
}

function isStopWord({ choices }: RequiredWord, language: Language): boolean {
  return choices.every((choice) => choice.type === 'term' && language.isStopWord(choice.term));
}

function fieldOf(query: Query): string | undefined {
  return 'field' in query && query.type !== 'exists' ? query.field : undefined;
}

/**
 * Excuses a language's documents from having its stop words, as dropping them from the query would, unless no other
 * word is required. Stop words are indexed, so where they are all that was asked for they are found.
 */
export function excuseStopWords(must: readonly Query[], context: SearchContext): readonly Query[] {
  if (!hasLanguages(context)) return must;
  const languagesIn = (query: Query): readonly Language[] => {
    const field = fieldOf(query);
    return field === undefined ? [] : languagesOf(field, context);
  };
  const words = must
    .map((clause) => ({ clause, choices: choicesOf(clause).filter((choice) => languagesIn(choice).length > 0) }))
    .filter(({ choices }) => choices.length > 0);
  if (words.length < 2) return must;

  const excusesFor = (word: RequiredWord): Query[] =>
    word.choices.flatMap((choice) =>
      languagesIn(choice)
        .filter((language) => isStopWord(word, language) && words.some((other) => !isStopWord(other, language)))
        .map((language): Query => ({
          type: 'exists',
          field: stemsField((choice as TermQuery).field, language),
          boost: 0,
        })),
    );
  return must.map((clause) => {
    const excuses = words.filter((word) => word.clause === clause).flatMap(excusesFor);
    return excuses.length === 0 ? clause : { type: 'boolean', should: [clause, ...excuses] };
  });
}
