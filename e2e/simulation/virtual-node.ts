import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { World } from './world.js';

class Timer {
  cancel = () => {};
  ref = () => this;
  unref = () => this;
}

function startTimer(callback: () => void, ms = 0, repeats = false): Timer {
  const world = World.current;
  const timer = new Timer();
  const plan = () => {
    timer.cancel = world.after(ms, world.actor, () => {
      if (repeats) plan();
      callback();
    });
  };
  plan();
  return timer;
}

/**
 * Takes from this process whatever would order things by real time: its clock, its timers, and file operations that end
 * when a thread gets to them. The files are real, but each call on one ends at once.
 */
export function makeNodeVirtual(): void {
  const clear = (timer?: Timer) => timer?.cancel();
  Object.assign(globalThis, {
    setTimeout: (callback: () => void, ms?: number) => startTimer(callback, ms),
    setInterval: (callback: () => void, ms?: number) => startTimer(callback, ms, true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  Date.now = () => World.current.time + World.current.actor.skewMs;
  AbortSignal.timeout = (ms) => {
    const controller = new AbortController();
    startTimer(() => controller.abort(new DOMException('The time is up.', 'TimeoutError')), ms);
    return controller.signal;
  };
  for (const name of ['mkdir', 'readdir', 'rename', 'rm', 'stat', 'unlink', 'readFile', 'writeFile']) {
    fs.promises[name] = async (...args: unknown[]) => fs[`${name}Sync`](...args);
  }
  fs.promises.open = async (path, flags = 'r') => {
    const descriptor = fs.openSync(path, flags);
    return {
      read: async (buffer) => ({ bytesRead: fs.readSync(descriptor, buffer) }),
      close: async () => fs.closeSync(descriptor),
    };
  };
  syncBuiltinESMExports();
  // It would end a real process.
  for (const event of ['unhandledRejection', 'uncaughtException'])
    process.on(event, (error) => World.current.fail(error));
}
