import { readFileSync } from 'node:fs';
import type * as Exports from '../../build/kernels.js';
import { describeCharacter } from '../analysis/characters.js';

const compiled = new WebAssembly.Module(readFileSync(new URL('../../build/kernels.wasm', import.meta.url)));

const imports = {
  characters: { describeCharacter },
  env: {
    abort(): never {
      throw new RangeError('The search kernels ran out of memory.');
    },
  },
};

/** This thread's instance of the SIMD kernels in `assembly/`. Pointers are byte offsets into `heap`. */
export const kernels = new WebAssembly.Instance(compiled, imports).exports as typeof Exports;
