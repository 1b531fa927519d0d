import { Parser } from 'htmlparser2';
import type { Content } from '../extraction.js';
import { joinLines, TextBuilder } from '../text/text-builder.js';

const names = (list: string): Set<string> => new Set(list.split(/\s+/));

const BLOCKS = names(`address article aside blockquote body br caption center dd details dialog dir div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav noframes noscript ol
  optgroup option p pre section summary table tbody textarea tfoot thead tr ul xmp`);
const CELLS = names('td th');
/** Inline boxes, which part words without ending the line. */
const BOXES = names('audio button canvas desc embed img input label math object q select svg text title video');
const UNSEEN = names('script style template iframe noembed rp annotation xml');
const PREFORMATTED = names('pre textarea listing xmp');
/** Readings printed above Japanese words. In line they would split every word that has one. */
const ASIDE = 'rt';

/** The text that a browser would show, after the page's title and followed by its description and pictures' texts. */
export function readHtml(html: string, { xhtml = false } = {}): Content {
  const body = new TextBuilder();
  const asides = new TextBuilder();
  const meta = new Map<string, string>();
  const depth = { unseen: 0, preformatted: 0, aside: 0, svg: 0, noframes: 0 };
  let title: string | undefined;
  let inTitle = false;

  function cross(name: string, step: 1 | -1): void {
    if (BLOCKS.has(name)) body.separate('\n');
    else if (CELLS.has(name)) body.separate('\t');
    else if (BOXES.has(name)) body.separate(' ');
    else if (UNSEEN.has(name)) depth.unseen += step;
    else if (name === ASIDE) {
      depth.aside += step;
      asides.separate('\n');
    }
    if (PREFORMATTED.has(name)) depth.preformatted += step;
    if (name === 'svg' || name === 'noframes') depth[name] += step;
  }

  const parser = new Parser(
    {
      onopentag(name, attributes) {
        cross(name, 1);
        if (depth.unseen > 0) return;
        if (name === 'title' && depth.svg === 0 && title === undefined) {
          title = '';
          inTitle = true;
        } else if (name === 'meta' && attributes.name && attributes.content) {
          meta.set(attributes.name.toLowerCase(), attributes.content);
        } else if (name === 'img' && attributes.alt) {
          asides.separate('\n');
          asides.addFlowing(attributes.alt);
        }
      },
      onclosetag(name) {
        cross(name, -1);
        if (name === 'title') inTitle = false;
      },
      ontext(text) {
        if (depth.unseen > 0) return;
        if (inTitle) title += text;
        else if (depth.aside > 0) asides.addFlowing(text);
        // The parser leaves this element's markup unparsed. It is all the text that a page of frames has.
        else if (depth.noframes > 0) body.add(readHtml(text).text);
        else if (depth.preformatted > 0) body.add(text);
        else body.addFlowing(text);
      },
    },
    { recognizeSelfClosing: xhtml, recognizeCDATA: xhtml },
  );
  parser.end(html);

  return {
    text: joinLines([title, body.toString(), asides.toString(), meta.get('description'), meta.get('keywords')]),
    title,
    author: meta.get('author') ?? meta.get('dc.creator'),
  };
}
