/** Stands for both `Stats` and `Dirent` of `node:fs`. */
export class Stats {
  /** As the volume spells it. Empty for the root, and from `fstatSync`. */
  readonly name: string;
  /** Zero for a directory. */
  readonly size: number;
  readonly #isDirectory: boolean;

  constructor(name: string, isDirectory: boolean, size: number) {
    this.name = name;
    this.size = size;
    this.#isDirectory = isDirectory;
  }

  isFile(): boolean {
    return !this.#isDirectory;
  }

  isDirectory(): boolean {
    return this.#isDirectory;
  }
}
