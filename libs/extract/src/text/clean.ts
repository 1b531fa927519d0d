/** Latin, Armenian, Hebrew and Arabic ligatures and letter shapes, and the radicals that PDFs give for Han characters. */
const PRESENTATION_FORMS = /[\u2f00-\u2fd5\ufb00-\ufdff\ufe70-\ufefc]+/g;
/** A soft hyphen, with the line break if it was taken, word joiners and stray byte-order marks. */
const INVISIBLE = /\u00ad(?:\n[ \t]*)?|[\u2060\ufeff]/g;
const LINE_ENDS = /\r\n?|[\v\f\u0085\u2028\u2029]/g;
/** These controls are what Windows-1252 gives when read as Latin-1, as some releases of Node and many tools do. */
const MISREAD_WESTERN = /[\x80-\x9f]/g;
const WINDOWS_1252 = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';
const CONTROLS = /[^\P{Cc}\t\n]|[\ufffe\uffff]/gu;
/** A terminal's colour codes, which in a saved log would stick to the next word. */
// eslint-disable-next-line no-control-regex -- they begin with the escape character
const COLOUR_CODES = /\x1b\[[\d;]*[mK]/g;
const NEEDS_CLEANING = /[^\t\n -~]/;

const MAX_LINE_LENGTH = 1000;
/** Each step of cleaning copies its input, which for a whole large file would exhaust the memory limit. */
const PART_LENGTH = 1 << 18;

/** Spells a text as someone who searches for it would type it. */
export function cleanText(text: string): string {
  if (!NEEDS_CLEANING.test(text)) return text;
  let cleaned = '';
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start + PART_LENGTH) + 1 || text.length;
    cleaned += cleanPart(text.slice(start, end));
    start = end;
  }
  return cleaned;
}

function cleanPart(text: string): string {
  return text
    .replace(LINE_ENDS, '\n')
    .replace(COLOUR_CODES, '')
    .replace(MISREAD_WESTERN, (control) => WINDOWS_1252.charAt(control.charCodeAt(0) - 0x80))
    .replace(CONTROLS, ' ')
    .replace(INVISIBLE, '')
    .replace(PRESENTATION_FORMS, (forms) => forms.normalize('NFKC'))
    .replace(/\p{Surrogate}/gu, '\ufffd')
    .normalize();
}

/** Cleans a title or a name into one line of bounded length. */
export function cleanLine(text: string): string {
  return cleanText(text.trim().slice(0, MAX_LINE_LENGTH)).replace(/\s+/g, ' ').trim();
}
