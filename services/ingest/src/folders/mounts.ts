import { dirname } from 'node:path';
import { encodePath } from '@skerry/store';
import type { Root } from './root.js';
import { statIfThere } from './stat.js';

/** Finds mount points by their device numbers. It remembers what it saw, so one serves for one walk or one batch. */
export class Mounts {
  readonly #devices = new Map<string, Promise<number | undefined>>();
  /** By the folder's id. */
  readonly #depths = new Map<string, Promise<number | undefined>>();

  async isMountPoint(path: string): Promise<boolean> {
    const [own, above] = await Promise.all([this.#deviceOf(path), this.#deviceOf(dirname(path))]);
    return own !== undefined && above !== undefined && own !== above;
  }

  /** How many levels below the root the nearest mount point at or above a folder is, unless it is above the root. */
  depthOf(root: Root, folder: string): Promise<number | undefined> {
    const depth = this.#depths.get(folder) ?? this.#findDepth(root, folder);
    this.#depths.set(folder, depth);
    return depth;
  }

  async #findDepth(root: Root, folder: string): Promise<number | undefined> {
    for (let depth = root.depthOf(folder); depth >= 0; depth--) {
      if (await this.isMountPoint(root.pathOf(root.ancestorOf(folder, depth)))) return depth;
    }
    return undefined;
  }

  /** Only folders are asked: on an overlay, a file has the device of the layer that holds it. */
  #deviceOf(path: string): Promise<number | undefined> {
    let device = this.#devices.get(path);
    if (!device) {
      device = statIfThere(encodePath(path)).then(
        (stats) => stats?.dev,
        () => undefined,
      );
      this.#devices.set(path, device);
    }
    return device;
  }
}
