/** The table files that one change writes. A file that it has written is read back as it will be. */
export class TableFiles {
  readonly written = new Map<string, Uint8Array>();
  readonly #readFile: (path: string) => Promise<Uint8Array>;

  constructor(readFile: (path: string) => Promise<Uint8Array>) {
    this.#readFile = readFile;
  }

  async read(path: string): Promise<Uint8Array> {
    return this.written.get(path) ?? this.#readFile(path);
  }
}
