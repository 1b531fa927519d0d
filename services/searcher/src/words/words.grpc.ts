import { Inject, Injectable } from '@nestjs/common';
import { parseAnalyzeRequest, parseSuggestRequest, withJsonFields } from '@skerry/api';
import { GrpcRoutes, readMethod, SETTINGS, type Settings } from '@skerry/service';
import { WordsService } from './words.service.js';

/** The other fields are spelled as in REST. */
interface Message {
  readonly index?: string;
}

@Injectable()
export class WordsGrpc {
  constructor(
    @Inject(WordsService) words: WordsService,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    // proto3 does not send an empty string.
    const requestIn = (message: object) => ({ text: '', ...withJsonFields(message) });
    routes.unary(readMethod('Suggest', settings), ({ index = '', ...message }: Message, caller) =>
      words.suggest(index, parseSuggestRequest(requestIn(message)), caller),
    );
    routes.unary(readMethod('Analyze', settings), ({ index = '', ...message }: Message, caller) =>
      words.analyze(index, parseAnalyzeRequest(requestIn(message)), caller),
    );
  }
}
