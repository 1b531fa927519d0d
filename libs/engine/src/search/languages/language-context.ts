import type { Language } from '../../analysis/languages/languages.js';
import { isStemsField, stemsField, stemsFieldParts } from '../../analysis/languages/stems-field.js';
import type { Segment } from '../../segment/segment.js';
import { LocatedTerm, SearchContext } from '../search-context.js';
import { termKey, type FieldStatistics } from '../statistics.js';

const NONE: readonly Language[] = [];
const segmentLanguages = new WeakMap<Segment, Map<string, Language[]>>();

function languagesByField(segment: Segment): Map<string, Language[]> {
  let byField = segmentLanguages.get(segment);
  if (byField) return byField;
  byField = new Map();
  for (const { name } of segment.file.contents.fields) {
    if (!isStemsField(name)) continue;
    const { field, language } = stemsFieldParts(name);
    byField.set(field, [...(byField.get(field) ?? []), language]);
  }
  segmentLanguages.set(segment, byField);
  return byField;
}

export function hasLanguages({ leaves }: SearchContext): boolean {
  return leaves.some(({ segment }) => languagesByField(segment).size > 0);
}

/** The languages that a field has documents in. None, unless its analysis follows a language field. */
export function languagesOf(field: string, context: SearchContext): readonly Language[] {
  if (context instanceof LanguageContext) return NONE;
  let found = NONE;
  for (const { segment } of context.leaves) {
    for (const language of languagesByField(segment).get(field) ?? NONE) {
      if (!found.includes(language)) found = [...found, language];
    }
  }
  return found;
}

/** A word's stem in one language. */
class LocatedStem extends LocatedTerm {
  constructor(
    readonly wordField: string,
    readonly word: string,
    language: Language,
    context: SearchContext,
  ) {
    super(stemsField(wordField, language), language.stem(word), context.leaves);
  }
}

/**
 * Makes weights that search one language's documents: each word stands for its stem there. The statistics are those
 * of all languages together, so a score does not depend on how many documents share the language.
 */
class LanguageContext extends SearchContext {
  constructor(
    private readonly outer: SearchContext,
    private readonly language: Language,
    private readonly stemsOf: (field: string, word: string) => ReadonlyMap<Language, LocatedStem>,
  ) {
    super({ leaves: outer.leaves }, outer.deadline);
  }

  override locate(field: string, word: string): LocatedTerm {
    const stems = this.stemsOf(field, word);
    // A masked span may name a second field, which need not have this language, or any.
    if (stems.size === 0) return this.outer.locate(field, word);
    return stems.get(this.language) ?? new LocatedStem(field, word, this.language, this);
  }

  override similarityOf(field: string): ReturnType<SearchContext['similarityOf']> {
    return this.outer.similarityOf(field);
  }

  /** Scorers take their norms and bounds from the field that the statistics name. */
  override fieldStatistics(field: string): FieldStatistics {
    const statistics = this.outer.fieldStatistics(field);
    const hasStems = languagesOf(field, this.outer).includes(this.language);
    return hasStems ? { ...statistics, field: stemsField(field, this.language) } : statistics;
  }

  /** A document has one language, so the sum is exact. Under one name, it also sums over parts with other languages. */
  override docFreq(term: LocatedTerm): number {
    if (!(term instanceof LocatedStem)) return this.outer.docFreq(term);
    const infos = [...this.stemsOf(term.wordField, term.word).values()].flatMap((stem) => stem.infos);
    return this.outer.docFreq({ field: stemsField(term.wordField, { code: '*' }), text: term.word, infos });
  }
}

/** Calls `create` once for each of the languages, with a context that searches only its documents. */
export function inEachLanguage<T>(
  languages: readonly Language[],
  context: SearchContext,
  create: (context: SearchContext) => T,
): T[] {
  const located = new Map<string, Map<Language, LocatedStem>>();
  const stemsOf = (field: string, word: string): Map<Language, LocatedStem> => {
    const key = termKey(field, word);
    let stems = located.get(key);
    if (!stems) {
      stems = new Map(languagesOf(field, context).map((each) => [each, new LocatedStem(field, word, each, context)]));
      located.set(key, stems);
    }
    return stems;
  };
  return languages.map((language) => {
    const inner = new LanguageContext(context, language, stemsOf);
    const created = create(inner);
    context.canPrune &&= inner.canPrune;
    return created;
  });
}
