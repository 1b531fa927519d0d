import { extname } from 'node:path';
import type { Context, Format } from '../format.js';
import { readMarkdown } from '../formats/markdown.js';
import { addBrokenWords } from '../text/hyphens.js';
import { plainMediaType } from './plain-media-types.js';

const SEARCHED_LENGTH = 32_768;

/** White space, comments and processing instructions, which may stand before a document's first tag. */
const PROLOGUE = /^(?:\s+|<!--[^]*?-->|<\?(?!php|=)[^>]*>)*/;
const PAGE_START = /^<(?:!doctype\s+html|html|head|body)[\s>]/i;
const FRAGMENT_START = /^<(?:a|b|br|center|div|font|h[1-6]|link|meta|p|pre|script|span|style|table|title|ul)[\s/>]/i;
const TAG = /<\/?[a-z][\w:-]*(?:\s[^<>]*)?\/?>/i;

const HEADER_BLOCK = /^(?:From .*\r?\n)?(?:[!-9;-~]+:.*\r?\n(?:[ \t].*\r?\n)*)+/;
const MAIL_HEADER = /^(?:from|to|subject|date|content-type)(?=:)/gim;
/** Written by mail software, so they tell a message from a memo that someone typed. */
const TRANSPORT_HEADER = /^(?:received|message-id|mime-version|return-path|content-transfer-encoding):/im;

/**
 * A document that says what it is, is that, whatever its name. The name settles only what content cannot: Markdown
 * and source code may well open with a tag, and nothing marks one kind of plain text off from another.
 */
export function recogniseText(text: string, bytes: Buffer, name: string, context: Context): Format {
  const extension = extname(name).slice(1).toLowerCase();
  const start = text.slice(0, SEARCHED_LENGTH);
  if (isMail(start, extension)) {
    return {
      mediaType: 'message/rfc822',
      read: async () => (await import('../formats/mail.js')).readMail(bytes, text, context),
    };
  }
  return recogniseMarkup(text, start, extension) ?? plain(text, plainMediaType(extension) ?? 'text/plain');
}

function isMail(start: string, extension: string): boolean {
  const headers = HEADER_BLOCK.exec(start)?.[0] ?? '';
  const usual = headers.match(MAIL_HEADER)?.length ?? 0;
  if (['eml', 'mbox', 'mht', 'mhtml'].includes(extension)) return usual > 0;
  if (/^content-type:\s*multipart\//im.test(headers)) return true;
  return usual >= 2 && /^(?:from|subject):/im.test(headers) && TRANSPORT_HEADER.test(headers);
}

function recogniseMarkup(text: string, start: string, extension: string): Format | undefined {
  const declaresXml = /^\s*<\?xml\s/.test(start);
  const opening = start.replace(PROLOGUE, '');
  const html = (xhtml: boolean): Format => ({
    mediaType: xhtml ? 'application/xhtml+xml' : 'text/html',
    read: async () => (await import('../formats/html.js')).readHtml(text, { xhtml }),
  });
  const xml: Format = {
    mediaType: /^(?:<!doctype\s+|<)svg\b/i.test(opening) ? 'image/svg+xml' : 'application/xml',
    read: async () => (await import('../formats/xml.js')).readXml(text),
  };

  if (PAGE_START.test(opening)) return html(declaresXml || extension === 'xhtml');
  if (declaresXml) return xml;
  if (/^[sx]?html?$/.test(extension)) return TAG.test(start) || /&#?\w+;/.test(start) ? html(false) : undefined;
  if (plainMediaType(extension) || !opening.startsWith('<')) return undefined;
  if (/^(?:xml|svg)$/.test(extension)) return xml;
  const closesWithTag = text.slice(-SEARCHED_LENGTH).trimEnd().endsWith('>');
  if (FRAGMENT_START.test(opening) && closesWithTag) return html(false);
  const root = /^<([\w:.-]+)[\s>]/.exec(opening)?.[1];
  return root && text.trimEnd().endsWith(`</${root}>`) ? xml : undefined;
}

function plain(text: string, mediaType: string): Format {
  return {
    mediaType,
    async read() {
      switch (mediaType) {
        case 'text/markdown':
          return readMarkdown(text);
        case 'text/plain':
          return { text: addBrokenWords(text) };
        case 'text/csv':
        case 'text/tab-separated-values':
          return (await import('../formats/csv.js')).readCsv(text);
        default:
          return { text };
      }
    },
  };
}
