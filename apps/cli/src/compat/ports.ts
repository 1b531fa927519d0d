import type { Type } from '@nestjs/common';
import type { Reads, Writes } from '@skerry/compat';
import type { Settings } from '@skerry/service';

export interface Providers {
  get<T>(provider: Type<T>): T;
}

export async function readsOf(providers: Providers): Promise<Reads> {
  const { IndexesService, MatchesService, Replicas, SearchService } = await import('@skerry/searcher');
  const searches = providers.get(SearchService);
  const indexes = providers.get(IndexesService);
  const matches = providers.get(MatchesService);
  const replicas = providers.get(Replicas);
  return {
    schema: async (index) => (await replicas.named(index)).index.entry.schema,
    search: (...given) => searches.search(...given),
    export: (...given) => searches.export(...given),
    matches: (...given) => matches.export(...given),
    status: (...given) => indexes.status(...given),
    refresh: async (index) => (await replicas.named(index)).refresh(),
  };
}

export async function writesOf(providers: Providers, { maxRecordBytes }: Settings): Promise<Writes> {
  const { batchRecords, DocumentsService, IndexAdminService } = await import('@skerry/ingest');
  const documents = providers.get(DocumentsService);
  const indexes = providers.get(IndexAdminService);
  return {
    define: (...given) => indexes.define(...given),
    deleteIndex: (...given) => indexes.delete(...given),
    upsert: (index, lists, options) => documents.upsert(index, batchRecords(lists, maxRecordBytes), options),
    deleteByQuery: (...given) => documents.deleteByQuery(...given),
  };
}
