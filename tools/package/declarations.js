// The types of skerry/engine and skerry/client, each as one file that holds only what its exports lead to.
import { join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { ROOT } from './paths.js';

export const LIBRARIES = ['engine', 'client'];

const { InTypeAlias, NoTruncation } = ts.TypeFormatFlags;
const entryOf = (library) => join(ROOT, 'libs', library, 'dist/index.d.ts');

/** A plugin that takes in the API's types, and spells out those that come from zod's schemas, so that none needs zod. */
function spellOutSchemas() {
  let program;
  return {
    name: 'spell-out-schemas',
    resolveId: (name) => (name === '@skerry/api' ? entryOf('api') : undefined),
    load(id) {
      if (!id.startsWith(join(ROOT, 'libs/api'))) return undefined;
      program ??= ts.createProgram([entryOf('api')], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
      const checker = program.getTypeChecker();
      const file = program.getSourceFile(id);
      let { text } = file;
      for (const { type } of file.statements.filter(ts.isTypeAliasDeclaration).reverse()) {
        if (!type.getText().startsWith('z.')) continue;
        const plain = checker.typeToString(checker.getTypeFromTypeNode(type), undefined, InTypeAlias | NoTruncation);
        text = text.slice(0, type.getStart()) + plain + text.slice(type.end);
      }
      return text;
    },
  };
}

export async function declarationsOf(library) {
  const bundle = await rollup({
    input: entryOf(library),
    external: (name) => !/^(\.|@skerry\/)/.test(name) && !name.startsWith(ROOT),
    treeshake: { moduleSideEffects: false },
    plugins: [spellOutSchemas(), dts({ respectExternal: true })],
    onLog: (_level, log, report) => log.code === 'UNRESOLVED_IMPORT' && report('error', log),
  });
  const [{ code }] = (await bundle.generate({})).output;
  // The reference lets a project with an older `lib` setting compile types that work with `using`.
  const isDisposable = /Symbol\.(dispose|asyncDispose)\b/.test(code);
  return isDisposable ? `/// <reference lib="esnext.disposable" />\n${code}` : code;
}
