const SEARCHED_BYTES = 8192;

const DECLARATIONS = [
  /^\s*<\?xml[^>]{0,100}?\sencoding\s*=\s*["']([\w.:-]+)/,
  /<meta\s[^>]{0,200}?charset\s*=\s*["']?\s*([\w.:-]+)/i,
  /^@charset "([\w.:-]+)/,
  // Python's, Ruby's and Emacs's, in a comment on one of the first two lines.
  /^(?:.*\n)?[ \t]*[#;%/].{0,80}?coding[:=][ \t]*([\w.-]+)/,
];

/** The encoding that a web page, an XML file or a source file names for itself. */
export function declaredCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, SEARCHED_BYTES).replace(/<!--[^]*?(?:-->|$)/g, '');
  for (const declaration of DECLARATIONS) {
    const label = declaration.exec(start)?.[1];
    if (label) return label;
  }
  return undefined;
}
