// What outside programs are written against, as it stands in interface/. `npm run interface:renew` writes it anew.
// In the difference, a line that is added is a promise for ever, and one that goes or changes may break a program.
import { readdirSync } from 'node:fs';
import { loadSync } from '@grpc/proto-loader';
import { PROTO_FOLDER } from '@skerry/api';
import { openApiDocument } from '@skerry/api/openapi';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ExitCode } from '../apps/cli/dist/exit-code.js';
import { createProgram } from '../apps/cli/dist/program.js';
import { declarationsOf, LIBRARIES } from '../tools/package/declarations.js';

const expectFile = (name: string, text: string) => expect(text).toMatchFileSnapshot(`../interface/${name}`);
const listed = (lines: string[]) => `${lines.sort().join('\n')}\n`;

test('the REST API', async () => {
  await expectFile(
    'openapi.json',
    await format(JSON.stringify(openApiDocument()), { parser: 'json', printWidth: 120 }),
  );
});

test.each(LIBRARIES)('the types of skerry/%s', async (library) => {
  const file = ts.createSourceFile('types.d.ts', await declarationsOf(library), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  // In order of name, so that moving code changes nothing here.
  const nameOf = (statement) => (statement.name ?? statement.declarationList?.declarations[0].name)?.text ?? '~';
  const statements = [...file.statements].sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en'));
  const text = statements
    .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file))
    .join('\n')
    .replace(/^ *private \w+\??;\n|^ *private readonly \w+\??;\n/gm, '');
  await expectFile(`${library}.d.ts`, await format(text, { parser: 'typescript', printWidth: 120, singleQuote: true }));
});

test('the gRPC API, with the one between searchers, which an upgrade mixes', async () => {
  const files = readdirSync(PROTO_FOLDER, { recursive: true }).filter((name) => /^skerry.*\.proto$/.test(name));
  const definitions = loadSync(files, { includeDirs: [PROTO_FOLDER], keepCase: true });
  const lines = Object.entries(definitions).flatMap(([name, { type, ...methods }]) => {
    if (type?.value) return type.value.map((choice) => `${name}.${choice.name} = ${choice.number}`);
    if (!type) {
      const side = (isStream, message) => `(${isStream ? 'stream ' : ''}${message.type.name})`;
      return Object.values(methods).map(
        (call) =>
          `${call.path} ${side(call.requestStream, call.requestType)} ${side(call.responseStream, call.responseType)}`,
      );
    }
    const fieldsOf = (message, path) => [
      ...message.field.map((field) => {
        // An optional field is the one member of a choice named `_field`. One that is in no choice has the index 0.
        const choices = message.oneofDecl.map(({ name }) => name);
        const choice = choices[field.oneofIndex];
        const kind = [
          field.label === 'LABEL_REPEATED' && 'repeated',
          choices.includes(`_${field.name}`) && 'optional',
          field.typeName || field.type,
          choice && !choice.startsWith('_') && `in ${choice}`,
        ];
        return `${path}.${field.name} = ${field.number} ${kind.filter(Boolean).join(' ')}`;
      }),
      ...message.nestedType.flatMap((nested) => fieldsOf(nested, `${path}.${nested.name}`)),
    ];
    return fieldsOf(type, name);
  });
  await expectFile('grpc.txt', listed([...new Set(lines)]));
});

test('the commands, their flags and the exit codes', async () => {
  const commandsOf = (command, path = command.name()) => [
    { command, path },
    ...command.commands.flatMap((inner) => commandsOf(inner, `${path} ${inner.name()}`)),
  ];
  const lines = commandsOf(createProgram()).flatMap(({ command, path }) => [
    `${path} ${command.usage()}`,
    ...command.options.map(({ flags, description, defaultValue }) => {
      const fallback = defaultValue ?? /\(default: (\S+)\)$/.exec(description)?.[1];
      return `${path} ${flags}${fallback === undefined ? '' : ` = ${fallback}`}`;
    }),
  ]);
  const codes = Object.entries(ExitCode).map(([name, code]) => `exit ${code} ${name}`);
  await expectFile('command.txt', listed([...lines, ...codes]));
});
