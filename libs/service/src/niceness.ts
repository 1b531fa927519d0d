/** For the threads of imports and merges, which give the cores to searches and single writes when there are too few. */
export const BACKGROUND_NICENESS = 5;
