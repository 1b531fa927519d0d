import type { IndexStatus, SearchHit } from '@skerry/client';
import { byteSize, day, languageName, plainText } from '../text/format.js';
import { ageFacet, pathFacet, valueFacet } from './facets.js';
import { markableFields, markedValue, type Profile, type Summary } from './profile.js';

const FILES_INDEX = 'files';
/** Any other file was read as it is written, and may be code or a table, whose columns should line up. */
const PROSE = /^(pdf|docx?|odt|rtf|epub|pptx?|odp|xlsx?|ods|x?html?|xml|eml|txt|)$/;
const MARKDOWN = /^(md|markdown)$/;

/** Someone may have imported other documents under that name. */
export const holdsFiles = ({ name, fields }: IndexStatus): boolean =>
  name === FILES_INDEX && fields.contents?.lazy === true && fields.modified?.type === 'date';

/** The name leads, since a file's own title is as often "Microsoft Word - Document1" as not. */
function summarize(hit: SearchHit): Summary {
  const { folder, extension, title, author, size, modified } = hit.document;
  const name = hit.document.name === undefined ? [{ text: hit.id }] : markedValue(hit, 'name');
  const facts = [
    plainText(folder),
    typeof modified === 'string' ? day(Date.parse(modified)) : '',
    typeof size === 'number' ? byteSize(size) : '',
    plainText(author),
  ];
  return {
    title: name,
    subtitle: title ? markedValue(hit, 'title') : undefined,
    shownFields: ['name', 'title'],
    badge: plainText(extension),
    isSource: !PROSE.test(plainText(extension)),
    isMarkdown: MARKDOWN.test(plainText(extension)),
    facts: facts.filter(Boolean).map((text) => ({ runs: [{ text }] })),
  };
}

export function filesProfile(index: IndexStatus): Profile {
  return {
    noun: 'file',
    facets: [
      valueFacet('extension', 'Type', { label: (extension) => extension.toUpperCase() }),
      pathFacet('folder', 'Folder'),
      valueFacet('lang', 'Language', { label: languageName }),
      ageFacet('modified', 'Modified'),
    ],
    sorts: [
      { key: '-modified', label: 'Newest first' },
      { key: 'modified', label: 'Oldest first' },
      { key: '-size', label: 'Largest first' },
      { key: 'size', label: 'Smallest first' },
      { key: 'id', label: 'By path' },
    ],
    browsingSort: '-modified',
    markedFields: markableFields(index),
    suggestedFields: ['contents', 'name'],
    bodyField: 'contents',
    examples: ['"exact phrase"', '-without', 'this OR that', 'name:report'],
    summarize,
  };
}
