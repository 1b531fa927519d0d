import { once } from 'node:events';
import type { Server } from 'node:net';
import { reasonOf, UserError } from './user-error.js';

/** False if the port is taken. */
export async function listen(server: Server, host: string, port: number): Promise<boolean> {
  try {
    await once(server.listen(port, host), 'listening');
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return false;
    throw new UserError(`Cannot listen on ${host}:${port}: ${reasonOf(error)}.`);
  }
}

export function portInUse(port: number, flag: string): UserError {
  return new UserError(`Port ${port} is already in use. Stop what is using it, or choose another with ${flag}.`);
}
