export { COLUMN_BLOCK_DOCS } from '../codec/column';
export * from './candidates';
export * from './facet-counts';
export { copyColumnValues, dropRepeats, LABEL_LOOKUP_BYTES, setLabelLookup, totalValueCount } from './labels';
export {
  encodeDoubleKeys,
  fillColumnKeys,
  fillDocKeys,
  fillRankedKeys,
  fillScoreKeys,
  KEYS_BYTES,
  rankedPlace,
  SELECT_MAX,
  SELECT_MIDDLE_MAX,
  SELECT_MIDDLE_MIN,
  SELECT_MIN,
} from './sort-keys';
export {
  blockCompetes,
  bottomRow,
  freeTopRows,
  keyCompetes,
  leastKeyOfBlock,
  newTopRows,
  rowBytes,
  setRowKey,
  sortTopRows,
  topRowsSize,
  topRowsTotal,
} from './top-rows';
