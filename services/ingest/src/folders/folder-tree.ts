interface Node<T> {
  readonly values: Map<string, T>;
  readonly folders: Map<string, Node<T>>;
}

const newNode = <T>(): Node<T> => ({ values: new Map(), folders: new Map() });

export const childOf = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);

export const parentOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

/** Values by path (`a/b/c`), which can be found by folder without a look at the rest. The top folder is ''. */
export class FolderTree<T> {
  readonly #top = newNode<T>();

  get(path: string): T | undefined {
    const slash = path.lastIndexOf('/');
    return this.#find(path.slice(0, Math.max(slash, 0)))?.values.get(path.slice(slash + 1));
  }

  set(path: string, value: T): void {
    const names = path.split('/');
    const last = names.pop()!;
    let node = this.#top;
    for (const name of names) {
      if (!node.folders.has(name)) node.folders.set(name, newNode());
      node = node.folders.get(name)!;
    }
    node.values.set(last, value);
  }

  delete(path: string): void {
    remove(this.#top, path.split('/'));
  }

  /** Those directly in a folder, by name. */
  valuesIn(folder: string): ReadonlyMap<string, T> {
    return this.#find(folder)?.values ?? new Map();
  }

  /** The names directly in a folder that have values below them. */
  foldersIn(folder: string): string[] {
    return [...(this.#find(folder)?.folders.keys() ?? [])];
  }

  *pathsBelow(folder: string): Generator<string> {
    for (const name of this.valuesIn(folder).keys()) yield childOf(folder, name);
    for (const name of this.foldersIn(folder)) yield* this.pathsBelow(childOf(folder, name));
  }

  #find(folder: string): Node<T> | undefined {
    let node: Node<T> | undefined = this.#top;
    if (folder !== '') for (const name of folder.split('/')) node = node?.folders.get(name);
    return node;
  }
}

function remove<T>(node: Node<T>, [name = '', ...rest]: string[]): void {
  const folder = node.folders.get(name);
  if (rest.length === 0) {
    node.values.delete(name);
  } else if (folder) {
    remove(folder, rest);
    if (folder.values.size + folder.folders.size === 0) node.folders.delete(name);
  }
}
