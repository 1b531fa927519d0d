export type Decoder = (bytes: Buffer) => string;

/** Labels that iconv-lite lacks, or that in practice mean a larger set than the one they name, as browsers know. */
const ALIASES: [RegExp, string][] = [
  [/^(iso88591|latin1|l1|usascii|ascii)$/, 'windows-1252'],
  [/^iso88599$/, 'windows-1254'],
  [/^iso88598i$/, 'iso-8859-8'],
  [/^(tis620|iso885911)$/, 'windows-874'],
  [/^(shiftjis2004|xsjis)$/, 'shift_jis'],
  [/^(eucjis2004|xeucjp)$/, 'euc-jp'],
  [/^(gb2312|gbk|xgbk)$/, 'gb18030'],
  [/^maclatin2$/, 'maccenteuro'],
  [/^xmaccyrillic$/, 'maccyrillic'],
];

/** Windows' numbers for the encodings that are not called `cp` and that number. */
const CODE_PAGES: Record<number, string> = {
  1200: 'utf-16le',
  10000: 'macroman',
  10001: 'shift_jis',
  10002: 'big5',
  10003: 'euc-kr',
  10006: 'macgreek',
  10007: 'maccyrillic',
  10008: 'gb2312',
  10029: 'maccenteuro',
  65001: 'utf-8',
};

const keyOf = (label: string): string => label.toLowerCase().replace(/[^a-z\d]/g, '');

/** The label under which iconv-lite reads an encoding rightly. */
export const canonicalLabel = (label: string): string =>
  ALIASES.find(([labels]) => labels.test(keyOf(label)))?.[1] ?? label.toLowerCase();

/** Gives a function that finds the decoder for an encoding's label, if there is one. */
export async function loadCharsets(): Promise<(label: string) => Decoder | undefined> {
  // Node's own decoder reads Windows-1252 as Latin-1 in some releases, which loses quotes, œ and the euro sign.
  const { default: iconv } = await import('iconv-lite');
  return (label) => {
    if (keyOf(label).startsWith('iso2022jp')) return (bytes) => new TextDecoder('iso-2022-jp').decode(bytes);
    const encoding = keyOf(canonicalLabel(label));
    // iconv-lite also takes these two for encodings of text.
    if (/^(hex|base64)$/.test(encoding) || !iconv.encodingExists(encoding)) return undefined;
    return (bytes) => iconv.decode(bytes, encoding);
  };
}

/** Gives a function that decodes by Windows code page number. An unknown page is read as Western European. */
export async function loadCodePages(): Promise<(bytes: Buffer, codePage: number) => string> {
  const decoderFor = await loadCharsets();
  const decoders = new Map<number, Decoder | undefined>();
  return (bytes, codePage) => {
    if (!decoders.has(codePage)) {
      decoders.set(codePage, decoderFor(CODE_PAGES[codePage] ?? `cp${codePage}`) ?? decoderFor('cp1252'));
    }
    return decoders.get(codePage)?.(bytes) ?? '';
  };
}
