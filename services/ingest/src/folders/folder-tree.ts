interface Node<T> {
  readonly values: Map<string, T>;
  readonly folders: Map<string, Node<T>>;
}

const newNode = <T>(): Node<T> => ({ values: new Map(), folders: new Map() });

export const childOf = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`);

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

  /** The names directly in a folder that have a value, and those that have values below them. */
  namesIn(folder: string): { values: string[]; folders: string[] } {
    const node = this.#find(folder);
    return { values: [...(node?.values.keys() ?? [])], folders: [...(node?.folders.keys() ?? [])] };
  }

  *pathsBelow(folder: string): Generator<string> {
    const { values, folders } = this.namesIn(folder);
    for (const name of values) yield childOf(folder, name);
    for (const name of folders) yield* this.pathsBelow(childOf(folder, name));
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
