import { execFile, type ExecFileException } from 'node:child_process';
import { mkdtemp, readFile, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { reasonOf } from '@skerry/service/startup';

async function compile(path: string, timeout: number): Promise<string> {
  const template = await realpath(path);
  const folder = await mkdtemp(join(tmpdir(), 'skerry-template-'));
  try {
    const output = join(folder, 'template.sef.json');
    const script = fileURLToPath(new URL('./compile-process.js', import.meta.url));
    await promisify(execFile)(process.execPath, [script, template, output], { timeout });
    return await readFile(output, 'utf8');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** An XSLT file as the JSON that Saxon runs. The message of a failure is its reason alone. */
export async function compileTemplate(path: string, timeoutMs: number): Promise<string> {
  try {
    return await compile(path, timeoutMs);
  } catch (error) {
    const { killed, stderr } = error as ExecFileException;
    const printed = stderr?.replace(/\s+/g, ' ').trim();
    const reason = killed ? `compiling took over ${timeoutMs} ms (--extract-timeout-ms)` : printed || reasonOf(error);
    throw new Error(reason, { cause: error });
  }
}
