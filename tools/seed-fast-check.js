// One variable repeats a whole run: the tests' own generators read SEED too.
import fc from 'fast-check';

if (process.env.SEED) fc.configureGlobal({ seed: Number(process.env.SEED) });
