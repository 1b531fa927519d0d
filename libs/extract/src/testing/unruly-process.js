// Does on request what a parser may do on a bad file.
import { serve } from '../../dist/process/serve.js';

const hoard = [];
let doomed = false;

serve((request) => {
  if (request === 'crash' || doomed) process.exit(1);
  if (request === 'doom') doomed = true;
  while (request === 'spin');
  while (request === 'buffers') hoard.push(Buffer.alloc(1 << 20, 1));
  while (request === 'objects') hoard.push(new Array(1 << 16).fill(0.5));
  return process.pid;
});
