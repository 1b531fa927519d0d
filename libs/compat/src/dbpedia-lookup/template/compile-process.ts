// Runs Saxon's own command, which is the one way that it offers to compile a stylesheet once and run it often.
import { createRequire } from 'node:module';
import { confinedSaxon, findCompiler } from './saxon.js';

const [template, output] = process.argv.slice(2) as [string, string];
const compiler = findCompiler()!;
confinedSaxon({ template, output });
process.argv = [process.execPath, compiler, `-xsl:${template}`, `-export:${output}`, '-nogo'];
createRequire(compiler)(compiler);
