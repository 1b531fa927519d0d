// Everything that TypeScript can call. No managed object is ever made: all state is in raw memory.
export * from './memory';
export { MAX_WORD_BYTES } from './analysis/tokenizer';
export { addUnwantedWord, createUnwantedWords, listWords } from './analysis/word-list';
