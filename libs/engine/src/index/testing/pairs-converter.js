/** Each record is a line `key=size`, and replaces the documents with its key. */
export function convert({ bytes, firstLine }, firstVersion) {
  const rows = Buffer.from(bytes).toString().trimEnd().split('\n');
  const pairs = rows.map((row) => row.split('='));
  const lines = pairs.map(([key, size], index) => JSON.stringify({ id: firstVersion + index, key, size }));
  return {
    bytes: new TextEncoder().encode(`${lines.join('\n')}\n`),
    rejected: [],
    replaces: new Map(pairs.map(([term], index) => [firstLine + index, { field: 'key', term }])),
    describe: ({ line }) => `bad row ${rows[line - firstLine]}`,
  };
}
