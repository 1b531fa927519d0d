import { z } from 'zod';
import { checkHasTerms, type JsonForm } from '../documents/json-record.js';
import { loadCsv, loadLines, loadList, loadOne } from '../documents/load.js';
import { command, type Call, type Command } from '../protocol/command.js';
import { byName, indexName, object, read } from '../protocol/parameters.js';

const fields = byName(z.unknown().meta({ type: 'a value, or a list of them' })).describe('Values of registered fields');
const term = object({ field: z.string(), term: z.string() }).describe('Documents with this exact term are replaced');
const block = { parent: object({ fields }), children: z.array(object({ fields })) };

/** The indexing threads check the records of streams by themselves. */
const FORMS = { document: { fields }, update: { term, fields }, block, blockUpdate: { term, ...block } };

type Form = keyof typeof FORMS & JsonForm;

function single(summary: string, form: Form): Command {
  return command({
    summary,
    takesDocuments: true,
    parameters: object({ indexName, ...FORMS[form] }),
    run: ({ indexName: name, ...record }, call) => loadOne(call, name, form, record),
  });
}

function listed(summary: string, form: Form): Command {
  return {
    summary: `${summary}. The body is streamed, so indexName must be its first key`,
    access: 'full',
    takesDocuments: true,
    parameters: object({ indexName, documents: z.array(object(FORMS[form])) }),
    run: (call) => loadList(call, form),
  };
}

const fromUrl = <T>(schema: z.ZodType<T>, { query, name }: Call): T => read(schema, Object.fromEntries(query), name);

export const addDocument = single('Adds one document', 'document');
export const updateDocument = single('Adds one document in place of those with a term', 'update');
export const addDocuments = single('Adds one block: children, and then their parent', 'block');
export const updateDocuments = single('Adds one block in place of the documents with a term', 'blockUpdate');
export const bulkUpdateDocument = listed('Replaces many documents', 'update');
export const bulkAddDocuments = listed('Adds many blocks', 'block');
export const bulkUpdateDocuments = listed('Replaces many blocks', 'blockUpdate');

const linesParameters = object({
  indexName: indexName.optional().describe('In the URL. Without it, the body is {indexName, documents: [{fields}]}'),
});

export const bulkAddDocument: Command = {
  summary: 'Adds a stream of documents, each a line with an object of fields',
  access: 'full',
  takesDocuments: true,
  parameters: linesParameters,
  run(call) {
    const { indexName: name } = fromUrl(linesParameters, call);
    return name === undefined ? loadList(call, 'document', { goesOn: true }) : loadLines(call, name);
  },
};

const csvParameters = object({
  indexName: indexName.describe('In the URL'),
  delimChar: z.string().default(',').describe('In the URL: a comma or a tab'),
});
const NAMED_DELIMITERS = new Map(Object.entries({ comma: ',', tab: '\t' }));

export const bulkCSVAddDocument2: Command = {
  summary: 'Adds a stream of CSV rows, after a line that names their fields',
  access: 'full',
  takesDocuments: true,
  parameters: csvParameters,
  run(call) {
    const { indexName: name, delimChar } = fromUrl(csvParameters, call);
    return loadCsv(call, name, NAMED_DELIMITERS.get(delimChar) ?? delimChar);
  },
};

export const deleteDocuments = command({
  summary: 'Deletes the documents that hold any of the terms',
  parameters: object({ indexName, field: z.string(), values: z.array(z.string()) }),
  async run({ indexName: name, field: given, values: terms }, { host }) {
    const index = host.indices.get(name);
    const { writer } = index;
    const field = index.fields.get(given, 'deleteDocuments > field');
    checkHasTerms(field, 'deleteDocuments > field');
    return {
      indexGen: await writer.write((engine) => engine.deleteByQuery({ type: 'termSet', field: field.key, terms })),
    };
  },
});

export const deleteAllDocuments = command({
  summary: 'Deletes every document. Fields, settings and suggesters stay',
  parameters: object({ indexName }),
  run: async (request, { host }) => ({
    indexGen: await host.indices.get(request.indexName).writer.write((engine) => engine.deleteAll()),
  }),
});
