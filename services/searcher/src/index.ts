export { SearcherModule } from './searcher.module.js';
export { IndexesService } from './indexes/indexes.service.js';
export { MatchesService } from './patterns/matches.service.js';
export { SearchService } from './search/search.service.js';
export { Replicas } from './replica/replicas.js';
