import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** The URL of a built module, as a string literal for a program's `import`. */
export const built = (module: string) => JSON.stringify(new URL(`../../../dist/${module}`, import.meta.url));

/** An example from the manual, made to import the bundle that the package exports as `skerry/engine`. */
export const withBundle = (example: string) =>
  example.replace("'skerry/engine'", JSON.stringify(new URL('../../../../../dist/engine.js', import.meta.url)));

/** A folder that is removed when the test ends. */
export function temporaryFolder(): string {
  const path = mkdtempSync(join(tmpdir(), 'skerry-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Runs an ES module in a process of its own, which ends with the test at the latest. */
export function startProgram(code: string, cwd?: string) {
  const child = spawn(process.execPath, ['--input-type=module', '--eval', code], {
    cwd,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit').then(([exitCode]) => exitCode);
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  onTestFinished(kill);
  return { lines: createInterface(child.stdout)[Symbol.asyncIterator](), exited, kill };
}

/** The lines that a program prints before it ends by itself. */
export async function outputOf(code: string, cwd?: string): Promise<string[]> {
  const { lines, exited } = startProgram(code, cwd);
  const output: string[] = [];
  for await (const line of lines) output.push(line);
  if ((await exited) !== 0) throw new Error(`The program failed:\n${code}`);
  return output;
}
