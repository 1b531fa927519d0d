// A module of someone who has installed skerry. It is compiled with a browser's types and none of Node's.
import { type SearchRequest, SkerryClient } from 'skerry/client';

export async function writeAndFind(url: string): Promise<number[]> {
  const books = new SkerryClient({ url }).index<{ title: string; number: number }>('many');
  // Enough for the server to check them on its threads.
  await books.upsert(Array.from({ length: 5000 }, (_, number) => ({ title: `Book ${number} of many`, number })));
  const { hits } = await books.search({ query: 'book', sort: ['-number'], limit: 2 });
  return hits.map(({ document }) => document.number);
}

// @ts-expect-error The types are real, and not `any`.
export const wrong: SearchRequest = { limit: 'ten' };
