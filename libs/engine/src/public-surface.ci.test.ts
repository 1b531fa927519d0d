import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const INTERNAL = /^(codec|kernels|segment|automaton|search\/(scorers|weights))\/|^threads\/(?!search-pool)/;

test('the built types compile, and none that is public leads to an internal one', () => {
  const entry = `${dist}/index.d.ts`;
  const program = ts.createProgram([entry, `${dist}/internal.d.ts`], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    types: ['node'],
  });
  const checker = program.getTypeChecker();
  const isOurs = ({ fileName }) => !relative(dist, fileName).startsWith('..');
  const seen = new Set();
  const leaks = [];

  function follow(named, path) {
    const symbol = named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    if (seen.has(symbol)) return;
    seen.add(symbol);
    for (const declaration of symbol.declarations?.filter((node) => isOurs(node.getSourceFile())) ?? []) {
      const here = [...path, symbol.name];
      if (INTERNAL.test(relative(dist, declaration.getSourceFile().fileName))) leaks.push(here.join(' > '));
      else visit(declaration, here);
    }
  }

  function visit(node, path) {
    const name = node.typeName ?? node.exprName ?? node.qualifier ?? node.expression;
    const symbol = name && checker.getSymbolAtLocation(name);
    if (symbol) follow(symbol, path);
    ts.forEachChild(node, (child) => visit(child, path));
  }

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  for (const symbol of exported) follow(symbol, []);
  expect(exported.map(({ name }) => name)).toContain('IndexWriter');
  expect(leaks).toEqual([]);

  const problems = program
    .getSourceFiles()
    .filter(isOurs)
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  expect(problems).toEqual([]);
});
