import { isDeepStrictEqual } from 'node:util';
import { fieldDefinition } from '../fields/definition.js';
import { liveSettingsParameters, settingsParameters, type Settings } from '../indices/settings.js';
import { command } from '../protocol/command.js';
import { byName, indexName, object, read } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import { indexSortOf, sortList } from '../search/sort.js';

const THREAD_COUNT = 'concurrentMergeScheduler.maxThreadCount';
const MERGE_COUNT = 'concurrentMergeScheduler.maxMergeCount';

const without = (record: object, ...keys: string[]) =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));

export const registerFields = command({
  summary: 'Adds fields, and gives all that the index has. A field cannot be redefined',
  parameters: object({ indexName, fields: byName(fieldDefinition).default({}) }),
  run(request, { host }) {
    const index = host.indices.get(request.indexName);
    const { maxFields } = host.settings;
    return index.turn(async () => {
      const added = Object.keys(request.fields).length;
      if (index.fields.all.length + added > maxFields) {
        throw refusal('registerFields > fields', `the index would have over ${maxFields} fields (--max-fields)`);
      }
      // A running replica has its primary's fields, which the same request to it has registered already.
      const isReplica = index.isStarted && index.started.role.mode === 'replica';
      const isKnown = ([name, given]: [string, unknown]) => isDeepStrictEqual(index.fields.definitions[name], given);
      if (isReplica && !Object.entries(request.fields).every(isKnown)) {
        throw refusal('registerFields > fields', "a started replica has its primary's fields; register them there");
      }
      if (added > 0 && !isReplica)
        await index.change({ fields: index.fields.register(request.fields, 'registerFields > fields') });
      return index.fields.definitions;
    });
  },
});

export const settings = command({
  summary: 'Changes the settings of a stopped index, and gives those that are set',
  parameters: object({ indexName, ...settingsParameters.shape }),
  run(request, { host }, sent) {
    const index = host.indices.get(request.indexName);
    const change: Settings = without(sent, 'indexName', 'normsFormat');
    if (THREAD_COUNT in change !== MERGE_COUNT in change)
      throw refusal('settings', `give both ${THREAD_COUNT} and ${MERGE_COUNT}, or neither`);
    return index.turn(async () => {
      if (index.isStarted && Object.keys(sent).length > 1) {
        throw refusal(
          'settings > indexName',
          `index "${index.name}" was already started; settings change only while it is stopped`,
        );
      }
      const path = 'settings > indexSort';
      if (request.indexSort) {
        indexSortOf(request.indexSort, index.fields, path);
        const before = read(sortList, index.settings.indexSort ?? change.indexSort, path);
        if (!isDeepStrictEqual(before, request.indexSort))
          throw refusal(path, `index "${index.name}": cannot change index sort`);
      }
      await index.change({ settings: { ...index.settings, ...change } });
      return index.settings;
    });
  },
});

export const liveSettings = command({
  summary: 'Changes the settings that can change at any time, and gives those that are set',
  parameters: object({ indexName, ...liveSettingsParameters.shape }),
  run({ indexName: name, 'index.ramBufferSizeMB': size, ...times }, { host }) {
    const index = host.indices.get(name);
    return index.turn(async () => {
      await index.change({
        liveSettings: { ...index.liveSettings, ...times, ...(size && { indexRAMBufferSizeMB: size }) },
      });
      return index.liveSettings;
    });
  },
});
