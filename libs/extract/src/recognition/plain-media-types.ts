const EXTENSIONS: Record<string, string> = {
  'application/json': 'json jsonl ndjson',
  'application/sql': 'sql',
  'application/toml': 'toml',
  'application/yaml': 'yaml yml',
  'text/css': 'css less scss',
  'text/csv': 'csv',
  'text/javascript': 'cjs js jsx mjs',
  'text/markdown': 'markdown md mdown mdx mkd',
  'text/tab-separated-values': 'tsv',
  'text/x-c': 'c h',
  'text/x-c++': 'cc cpp cxx hpp',
  'text/x-csharp': 'cs',
  'text/x-go': 'go',
  'text/x-java': 'java',
  'text/x-kotlin': 'kt',
  'text/x-perl': 'pl pm',
  'text/x-php': 'php',
  'text/x-python': 'py',
  'text/x-rst': 'rst',
  'text/x-ruby': 'rb',
  'text/x-rust': 'rs',
  'text/x-shellscript': 'bash sh zsh',
  'text/x-svelte': 'svelte',
  'text/x-swift': 'swift',
  'text/x-tex': 'tex',
  'text/x-typescript': 'cts mts ts tsx',
  'text/x-vue': 'vue',
};

const MEDIA_TYPES = new Map(
  Object.entries(EXTENSIONS).flatMap(([type, list]) => list.split(' ').map((extension) => [extension, type] as const)),
);

/** The particular kind of plain text that an extension stands for. */
export function plainMediaType(extension: string): string | undefined {
  return MEDIA_TYPES.get(extension);
}
