// Module hooks. They are why the services need no switch for the simulation.
import type { InitializeHook, LoadHook } from 'node:module';
import type { Rewrite } from './safeguards.js';

let rewrites: readonly Rewrite[] = [];

export const initialize: InitializeHook = (given) => void (rewrites = given);

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  const rewrite = rewrites.find(({ file }) => url.endsWith(`/${file}`));
  if (!rewrite) return loaded;
  const source = String(loaded.source);
  const changed = source.replace(rewrite.from, rewrite.to);
  if (changed === source) throw new Error(`${rewrite.file} no longer has: ${rewrite.from}`);
  return { ...loaded, source: changed };
};
