import type { Content } from '../extraction.js';
import { cleanText } from '../text/clean.js';

const SEARCHED_LENGTH = 16_384;
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n([^]*?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/;
const CODE_OR_COMMENT = /^(```|~~~)[^]*?(?:^\1|(?![^]))|<!--[^]*?-->/gm;
const TOP_HEADING = /^ {0,3}#[ \t]+(.+)$|^(.+)\n={2,}[ \t]*$/m;

/** Markdown is indexed as it was written, since its marks do not hide words. Only the fields need finding. */
export function readMarkdown(text: string): Content {
  const start = cleanText(text.slice(0, SEARCHED_LENGTH));
  const [block = '', , frontMatter = ''] = FRONT_MATTER.exec(start) ?? [];
  const heading = TOP_HEADING.exec(start.slice(block.length).replace(CODE_OR_COMMENT, ''));
  return {
    text,
    title: valueOf('title', frontMatter) ?? withoutMarks(heading?.[1] ?? heading?.[2] ?? ''),
    author: valueOf('author', frontMatter),
  };
}

/** A one-line value in YAML or TOML. */
function valueOf(key: string, frontMatter: string): string | undefined {
  const value = new RegExp(`^${key}[ \\t]*[:=][ \\t]*([^\\s>|].*)$`, 'im').exec(frontMatter)?.[1];
  return value?.trim().replace(/^\[(.*)\]$|^(["'])(.*)\2$/, '$1$3');
}

function withoutMarks(heading: string): string {
  return heading
    .replace(/!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])/g, '')
    .replace(/\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/`|\*\*|\s#+\s*$/g, '');
}
