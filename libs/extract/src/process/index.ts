// Child processes with limits on time and memory, for any parser of users' data.
export { Child, type Outcome, type Stop } from './child.js';
export { Pool } from './pool.js';
export { serve } from './serve.js';
