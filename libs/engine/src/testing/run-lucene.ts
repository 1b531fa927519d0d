import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const JAR_FOLDER = '/usr/share/java';
const JARS =
  /^(lucene-(core|analyzers-common|queryparser|queries|sandbox|facet|grouping|expressions|join)-8.*|antlr4-runtime|asm|asm-commons|asm-tree|gson)\.jar$/;

/** Runs a Java source file against Debian's Lucene 8. It reads one JSON value and prints one on each line. */
export function runLucene(program: URL, input: unknown): unknown[] {
  const jars = readdirSync(JAR_FOLDER).filter((name) => JARS.test(name));
  const classPath = jars.map((name) => `${JAR_FOLDER}/${name}`).join(':');
  const output = execFileSync('java', ['-Dfile.encoding=UTF-8', '-cp', classPath, fileURLToPath(program)], {
    input: JSON.stringify(input),
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  return output
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}
