import { POSITION_GAP } from '../analysis/analyzer.js';
import { analyzerOf } from '../analysis/analyzers.js';
import { languageOf } from '../analysis/languages/languages.js';
import { EngineError } from '../errors.js';
import { readValues, type StoredDocument } from '../index/stored-document.js';
import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import { languageTag, toText } from '../schema/field-values.js';
import type { FieldDefinition } from '../schema/field.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { Highlighter, type PassageOptions } from './highlighter.js';
import type { Passage } from './passage.js';

export interface HighlightRequest extends PassageOptions {
  /** A text or keyword field that is stored. */
  readonly field: string;
  /** Gives `passages`, with offsets, in place of HTML in `highlights`. Default false. */
  readonly offsets?: boolean;
  /** What to mark. Default: the query that was searched for. */
  readonly query?: Query;
}

/** Each has the requested fields that gave any passage. */
export interface HitHighlights {
  /** HTML: the text is escaped, and matches stand in `<mark>`. */
  readonly highlights?: Record<string, string[]>;
  readonly passages?: Record<string, Passage[]>;
}

interface HighlightedField {
  readonly request: HighlightRequest;
  readonly languageField: string | undefined;
  readonly highlighter: Highlighter;
}

function checkField(schema: Schema, name: string): FieldDefinition {
  const field = schema.field(name);
  const hasTerms = field?.type === 'text' || field?.type === 'keyword';
  if (hasTerms && field.stored !== false) return field;
  let reason = 'the index has no such field';
  if (field) reason = hasTerms ? 'it is not stored' : `it is ${field.type}, not text or keyword`;
  throw new EngineError('invalid-argument', `The field ${showValue(name)} cannot be highlighted: ${reason}.`);
}

/** Highlights the hits of one query. It checks the requests at once, so a mistake shows even with no hits. */
export class HitHighlighter {
  private readonly fields: readonly HighlightedField[];
  /** The fields whose values have to be read. */
  private readonly needed: string[] = [];

  constructor(
    private readonly schema: Schema,
    query: Query,
    requests: readonly (string | HighlightRequest)[],
  ) {
    this.fields = requests.map((given) => {
      const request = typeof given === 'string' ? { field: given } : given;
      const definition = checkField(schema, request.field);
      const { type, languageField, positionGap = POSITION_GAP } = definition;
      if (request.query !== undefined) checkQuery(request.query);
      const analysis = { analyzer: type === 'text' ? analyzerOf(definition) : undefined, positionGap };
      const highlighter = new Highlighter(request.query ?? query, request.field, analysis, request);
      if (highlighter.canMatch) this.needed.push(request.field, languageField ?? request.field);
      return { request, languageField, highlighter };
    });
  }

  highlight(stored: StoredDocument): HitHighlights {
    const document = readValues(stored, this.schema, this.needed);
    let highlights: [string, string[]][] | undefined;
    let passages: [string, Passage[]][] | undefined;
    for (const { request, languageField, highlighter } of this.fields) {
      const values = document.get(request.field)?.map(toText) ?? [];
      const language = languageField === undefined ? undefined : languageOf(languageTag(document.get(languageField)));
      const found = highlighter.passages(values, language?.stem);
      if (request.offsets) passages ??= [];
      else highlights ??= [];
      if (found.length === 0) continue;
      if (request.offsets) passages?.push([request.field, found]);
      else highlights?.push([request.field, highlighter.html(found, values)]);
    }
    if (!passages) return { highlights: Object.fromEntries(highlights ?? []) };
    return {
      ...(highlights && { highlights: Object.fromEntries(highlights) }),
      passages: Object.fromEntries(passages),
    };
  }
}
