export const tokenizers = {
  *paths(text) {
    let position = 0;
    for (const { index, 0: part } of text.matchAll(/[^/]+/g)) {
      const end = index + part.length;
      yield { term: text.slice(0, end), position: position++, start: index, end };
    }
  },
};

export const filters = {
  shout: (tokens) => tokens.map((token) => ({ ...token, term: token.term.toUpperCase() })),
  broken: (tokens) => tokens.map((token) => ({ ...token, position: -1 })),
};
