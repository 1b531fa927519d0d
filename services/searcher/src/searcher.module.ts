import { Module } from '@nestjs/common';
import { IndexesController } from './indexes/indexes.controller.js';
import { IndexesGrpc } from './indexes/indexes.grpc.js';
import { IndexesService } from './indexes/indexes.service.js';
import { PageController } from './page/page.controller.js';
import { PeerGrpc } from './peers/peer.grpc.js';
import { Peers } from './peers/peers.js';
import { MatchesController } from './patterns/matches.controller.js';
import { MatchesGrpc } from './patterns/matches.grpc.js';
import { MatchesService } from './patterns/matches.service.js';
import { Replicas } from './replica/replicas.js';
import { SearchController } from './search/search.controller.js';
import { SearchGrpc } from './search/search.grpc.js';
import { SearchService } from './search/search.service.js';
import { ShardRouter } from './shards/shard-router.js';
import { WordsController } from './words/words.controller.js';
import { WordsGrpc } from './words/words.grpc.js';
import { WordsService } from './words/words.service.js';

/** Follows the store's manifests, opens readers and answers queries. */
@Module({
  controllers: [PageController, IndexesController, SearchController, WordsController, MatchesController],
  providers: [
    Replicas,
    Peers,
    ShardRouter,
    IndexesService,
    SearchService,
    WordsService,
    MatchesService,
    IndexesGrpc,
    SearchGrpc,
    WordsGrpc,
    MatchesGrpc,
    PeerGrpc,
  ],
})
export class SearcherModule {}
