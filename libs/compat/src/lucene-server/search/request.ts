import { z } from 'zod';
import { searcherParameter } from '../indices/choose-view.js';
import { count, exactNumber, flag, indexName, object } from '../protocol/parameters.js';
import { drillDownParameters, facetParameters } from './facets.js';
import { queryParameter } from './query-classes.js';
import { queryParser } from './query-text.js';
import { highlighterParameter, retrieveFields } from './retrieval.js';
import { sortList } from './sort.js';

const MAX_VIRTUAL_FIELDS = 256;
const MAX_DRILL_DOWNS = 1024;

export const searchParameters = object({
  indexName,
  queryText: z.string().optional().describe('Text for the queryParser'),
  queryParser: queryParser
    .optional()
    .describe('Default: the classic syntax over every searchable text, atom and boolean'),
  query: queryParameter.optional().describe('In place of queryText. With neither, everything matches'),
  topHits: count(1).default(10).describe('The size of the window of hits, from rank 0'),
  startHit: count().default(0).describe('How many to drop from the front of that window'),
  retrieveFields,
  sort: object({
    fields: sortList.min(1),
    doDocScores: flag(false).describe('Whether sorted hits have scores'),
    doMaxScore: flag(false).describe('Whether the answer has maxScore'),
  })
    .optional()
    .describe('Default: by score'),
  searchAfter: object({
    lastDoc: count(),
    lastScore: z.number().optional(),
    lastFieldValues: z.array(z.unknown()).optional().describe('In place of lastScore, when sorting'),
  })
    .optional()
    .describe("The next page, by the last one's searchState"),
  searcher: searcherParameter,
  facets: z.array(facetParameters).optional(),
  drillDowns: z.array(drillDownParameters).max(MAX_DRILL_DOWNS).default([]).describe('A hit needs one of each field'),
  grouping: object({
    field: z.string(),
    groupsPerPage: count(1).default(3),
    groupStart: count().default(0).describe('How many to drop from the front of those'),
    hitsPerGroup: count(1).default(4),
    sort: sortList.min(1).optional().describe('Orders the groups by the best document of each. Default: by score'),
    doMaxScore: flag(false),
    doDocScores: flag(false),
    doTotalGroupCount: flag(false),
  }).optional(),
  highlighter: highlighterParameter,
  highlightQuery: queryParameter.optional().describe('What to highlight. Default: the query'),
  virtualFields: z
    .array(object({ name: z.string(), expression: z.string() }))
    .max(MAX_VIRTUAL_FIELDS)
    .default([]),
  timeStamp: exactNumber.optional().describe('Only echoed. Default: now, in seconds'),
  timeoutSec: z
    .number()
    .min(0.001)
    .optional()
    .describe('Past this, the answer has hitTimeout and the hits found so far'),
});

export type SearchRequest = z.output<typeof searchParameters>;
