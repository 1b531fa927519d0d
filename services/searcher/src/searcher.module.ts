import { Module } from '@nestjs/common';
import { HomeController } from './home.controller.js';
import { IndexesController } from './indexes/indexes.controller.js';
import { IndexesService } from './indexes/indexes.service.js';
import { Replicas } from './replica/replicas.js';
import { SearchController } from './search/search.controller.js';
import { SearchService } from './search/search.service.js';

/** Follows the store's manifests, opens readers and answers queries. */
@Module({
  controllers: [HomeController, IndexesController, SearchController],
  providers: [Replicas, IndexesService, SearchService],
})
export class SearcherModule {}
