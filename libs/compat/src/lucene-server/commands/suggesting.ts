import { z } from 'zod';
import { analyzerParameter, readAnalyzer } from '../analysis/analyzer.js';
import { searcherParameter, withView } from '../indices/choose-view.js';
import { command } from '../protocol/command.js';
import { count, flag, indexName, name, NO_EFFECT, object, ofClass, oneClassOf, read } from '../protocol/parameters.js';
import { placed, refusal } from '../protocol/refusal.js';
import { checkLimit } from '../search/scope.js';
import { fileEntries } from '../suggest/file-entries.js';
import { lookUp } from '../suggest/lookup.js';
import { storedEntries } from '../suggest/stored-entries.js';
import type { SuggesterKind } from '../suggest/suggester-kinds.js';
import { patienceOf } from './searching.js';

const SOURCE = 'buildSuggest > source';
const MAX_TYPED_LENGTH = 1024;

const fileSource = object({
  localFile: z
    .string()
    .describe('On the server: lines of weight, text, payload and contexts, with U+001F between them'),
  hasContexts: flag(true).describe('Whether the lines of an InfixSuggester may have contexts'),
});

const storedSource = object({
  suggestField: z.string().describe('In place of localFile: a stored field of the documents'),
  weightField: z.string().optional(),
  weightExpression: z.string().optional(),
  payloadField: z.string().optional(),
  searcher: searcherParameter,
});

const common = {
  indexName,
  suggestName: name,
  source: z.looseObject({}).meta({ type: 'a file or stored fields', shape: () => anySource }),
  analyzer: analyzerParameter.optional(),
  indexAnalyzer: analyzerParameter.optional().describe('With queryAnalyzer, in place of analyzer'),
  queryAnalyzer: analyzerParameter.optional(),
};
const anySource = object({ ...fileSource.partial().shape, ...storedSource.partial().shape });

const analyzing = {
  ...common,
  exactFirst: flag(true).describe('Whether an entry that is just what was typed comes first'),
  preserveSep: flag(true).describe('False runs words together'),
  maxSurfaceFormsPerAnalyzedForm: z.int().default(256).describe(NO_EFFECT),
  maxGraphExpansions: z.int().default(-1).describe(NO_EFFECT),
};

const buildParameters = oneClassOf([
  ofClass('AnalyzingSuggester', analyzing),
  ofClass('FuzzySuggester', {
    ...analyzing,
    maxEdits: count().max(2).default(1),
    transpositions: flag(true),
    nonFuzzyPrefix: count().default(1),
    minFuzzyLength: count().default(3),
    unicodeAware: flag(false).describe(NO_EFFECT),
  }),
  ofClass('InfixSuggester', common),
]);

function kindOf(request: z.output<typeof buildParameters>): SuggesterKind {
  const chainOf = (key: 'indexAnalyzer' | 'queryAnalyzer') => {
    const given = request[key] ?? request.analyzer;
    if (given === undefined || (request[key] !== undefined && request.analyzer !== undefined)) {
      throw refusal('buildSuggest > analyzer', 'give either analyzer, or both indexAnalyzer and queryAnalyzer');
    }
    return readAnalyzer(given, `buildSuggest > ${request.analyzer === undefined ? key : 'analyzer'}`).chain;
  };
  const analyzers = { indexAnalyzer: chainOf('indexAnalyzer'), queryAnalyzer: chainOf('queryAnalyzer') };
  if (request.class === 'InfixSuggester') return { ...analyzers, match: 'infix', exactFirst: false, preserveSep: true };
  const kind = { ...analyzers, exactFirst: request.exactFirst, preserveSep: request.preserveSep };
  if (request.class === 'AnalyzingSuggester') return { ...kind, match: 'prefix' };
  const { maxEdits, transpositions, nonFuzzyPrefix: prefixLength, minFuzzyLength: minLength } = request;
  return { ...kind, match: 'fuzzy', fuzzy: { maxEdits, transpositions, prefixLength, minLength } };
}

export const buildSuggest = command({
  summary: 'Builds a suggester from a file or from stored fields, in place of any with its name',
  parameters: buildParameters,
  async run(request, call) {
    const index = call.host.indices.get(request.indexName);
    const { suggesters } = index.started;
    const kind = kindOf(request);
    if ('localFile' in request.source) {
      const { localFile, hasContexts } = read(fileSource, request.source, SOURCE);
      const entries = fileEntries(call, localFile, hasContexts && kind.match === 'infix', `${SOURCE} > localFile`);
      return { count: await suggesters.build(request.suggestName, kind, entries) };
    }
    const source = read(storedSource, request.source, SOURCE);
    return withView(index, source.searcher, call, `${SOURCE} > searcher`, async (view) => ({
      count: await suggesters.build(request.suggestName, kind, storedEntries(view, source, call.signal, SOURCE)),
    }));
  },
});

export const updateSuggest = command({
  summary: 'Adds entries to an InfixSuggester, each in place of any with its text',
  parameters: object({ indexName, suggestName: name, source: fileSource }),
  async run({ indexName: index, suggestName, source }, call) {
    const { suggesters } = call.host.indices.get(index).started;
    const entries = fileEntries(call, source.localFile, source.hasContexts, 'updateSuggest > source > localFile');
    return { count: await suggesters.update(suggestName, 'updateSuggest > suggestName', entries) };
  },
});

export const suggestLookup = command({
  summary: 'Completes what someone has typed',
  access: 'read',
  parameters: object({
    indexName,
    suggestName: z.string(),
    text: z.string().max(MAX_TYPED_LENGTH),
    count: count(1).default(5),
    highlight: flag(true).describe('For an InfixSuggester: whether a key is a list of fragments'),
    allTermsRequired: flag(false).describe('For an InfixSuggester'),
    contexts: z.array(z.string()).optional().describe('For an InfixSuggester: an entry needs one of them'),
  }),
  async run(request, call) {
    const { host } = call;
    const suggester = host.indices
      .get(request.indexName)
      .started.suggesters.get(request.suggestName, 'suggestLookup > suggestName');
    if (request.contexts?.length && suggester.state.match !== 'infix')
      throw refusal('suggestLookup > contexts', 'only an InfixSuggester has contexts');
    checkLimit(host, request.count, 'suggestLookup > count');
    try {
      return { results: await suggester.shared.use(() => lookUp(suggester, request, host.pool, patienceOf(call))) };
    } catch (error) {
      throw placed('suggestLookup', error);
    }
  },
});
