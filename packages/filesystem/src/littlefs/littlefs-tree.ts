import { FileSystemError } from "../error.js";
import { lastName, parentOf } from "../path.js";
import type { Found, Listing, OpenFile, Tree, Usage } from "../tree.js";
import { Allocator } from "./allocator.js";
import { checkLittlefs } from "./check.js";
import { CommitWriter } from "./commit-writer.js";
import { Committer } from "./committer.js";
import { DirectoryListing, describe, openDirectory, type Place, search } from "./directory.js";
import { LOG_OVERHEAD, type Step } from "./draft.js";
import { type FileHost, LittlefsFile } from "./file.js";
import { bytesItem, type Item, isSameLink, type Link, wordsItem } from "./items.js";
import type { Medium } from "./medium.js";
import { Metadata } from "./metadata.js";
import { encodeName } from "./names.js";
import type { Pair } from "./pair.js";
import type { PairList } from "./pair-list.js";
import { readContent } from "./skip-list.js";
import type { Superblock } from "./superblock.js";
import { TAG_SIZE, Type } from "./tags.js";

export interface Tuning {
  readonly blockCycles: number;
  readonly inlineSize: number;
}

/** The outcome of a search, which stands until the next commit. */
interface Lookup {
  readonly path: string;
  readonly generation: number;
  readonly place: Place;
}

export class LittlefsTree implements Tree, FileHost {
  readonly format = "littlefs";
  readonly description: string;
  readonly maxFileSize: number;
  readonly maxInlineSize: number;
  readonly medium: Medium;
  readonly allocator: Allocator;
  readonly spareBuffer: Uint8Array;
  readonly idleBuffers: Uint8Array[];
  readonly #maxNameSize: number;
  readonly #pairs: PairList;
  readonly #committer: Committer;
  readonly #metadata: Metadata;
  #latest: Lookup | undefined;

  constructor(
    { pairs, minorVersion, maxNameSize, maxFileSize }: Superblock,
    { blockCycles, inlineSize }: Tuning,
  ) {
    const { medium } = pairs;
    const writer = new CommitWriter(medium);
    writer.hasForwardCrc = minorVersion > 0;
    this.description = `littlefs 2.${minorVersion}`;
    this.maxFileSize = maxFileSize;
    this.maxInlineSize = Math.min(inlineSize, medium.blockSize >>> 3);
    this.medium = medium;
    this.allocator = new Allocator(pairs, pairs.seed);
    this.spareBuffer = writer.buffer;
    // Taken now, so that a heap which is too small shows at the mount.
    this.idleBuffers = [new Uint8Array(medium.bufferSize), new Uint8Array(medium.bufferSize)];
    this.#maxNameSize = Math.min(
      maxNameSize,
      medium.blockSize - LOG_OVERHEAD - 2 * TAG_SIZE - this.maxInlineSize,
    );
    this.#pairs = pairs;
    this.#committer = new Committer(pairs, this.allocator, writer, blockCycles | 1);
    this.#metadata = new Metadata(pairs, this.allocator, this.#committer);
  }

  find(path: string): Found | undefined {
    const { pair, id, exists } = this.#locate(path);
    if (!exists) return undefined;
    const found = { name: lastName(path), isDirectory: false, size: 0, path };
    describe(this.#pairs, pair, id, found);
    return found;
  }

  create(path: string, isDirectory: boolean): void {
    const name = this.#newName(path, isDirectory ? Type.directory : Type.file);
    this.#metadata.transact(() => {
      const { pair, id } = this.#locate(path);
      if (isDirectory) {
        this.#createDirectory(pair, id, name);
      } else {
        const struct = bytesItem(Type.inlineStruct, new Uint8Array(0));
        this.#committer.commit(pair, { steps: [{ id, entry: { name, struct, attributes: [] } }] });
        // It is about to be opened, and lies in this pair or in one that has just been split off.
        this.#search(path, pair.link);
      }
    });
  }

  remove(path: string): void {
    this.#metadata.transact(() => {
      const { pair, id } = this.#require(path);
      this.#metadata.removeEntry(pair, id, this.#pairs.state.withOrphans(pair.child(id) !== undefined));
    });
  }

  move(from: string, to: string): void {
    this.#metadata.transact(() => {
      const source = this.#require(from);
      const { pair, id, exists } = this.#locate(to);
      const { name, struct, attributes } = source.pair.entry(source.id);
      const steps: Step[] = exists ? [{ id }] : [];
      steps.push({ id, entry: { name: this.#newName(to, name.type), struct, attributes } });
      let state = this.#pairs.state.withOrphans(exists && pair.child(id) !== undefined);
      if (isSameLink(source.pair.link, pair.link)) {
        steps.push({ id: !exists && id <= source.id ? source.id + 1 : source.id });
      } else {
        state = state.withMove(source.pair.link, source.id);
      }
      this.#committer.commit(pair, { steps, state });
    });
  }

  open(path: string): OpenFile {
    const { pair, id } = this.#require(path);
    return new LittlefsFile(this, path, readContent(this.medium, pair.struct(id)));
  }

  save(path: string, struct: Item): void {
    this.#metadata.transact(() => {
      const { pair, id } = this.#require(path);
      if (pair.name(id).type !== Type.file) throw new FileSystemError("EISDIR");
      this.#committer.commit(pair, { steps: [{ id, struct }] });
    });
  }

  list(path: string): Listing {
    openDirectory(this.#pairs, path);
    return new DirectoryListing(this.#pairs);
  }

  usage(): Usage {
    const { blockSize, blockCount } = this.medium;
    return { blockSize, blockCount, freeBlocks: this.allocator.countFree() };
  }

  check(): string[] {
    return checkLittlefs(this.#pairs);
  }

  /** The new pair joins the list after its parent's last. If the entry goes elsewhere, it is an orphan in between. */
  #createDirectory(pair: Pair, id: number, name: Item): void {
    const pairs = this.#pairs;
    const last = pairs.findInDirectory(pair.link, ({ tail }) => !tail?.isHard) as Pair;
    const tail = { link: this.#committer.createPair(last.tail), isHard: false };
    const steps = [{ id, entry: { name, struct: wordsItem(Type.pairStruct, tail.link), attributes: [] } }];
    if (isSameLink(last.link, pair.link)) {
      this.#committer.commit(pair, { steps, tail });
    } else {
      this.#committer.commit(last, { tail, state: pairs.state.withOrphans(true) });
      this.#committer.commit(pair, { steps, state: pairs.state.withOrphans(false) });
    }
  }

  #newName(path: string, type: number): Item {
    const name = encodeName(lastName(path));
    if (name.length <= this.#maxNameSize) return bytesItem(type, name);
    throw new FileSystemError(
      "ENAMETOOLONG",
      `a name has ${name.length} bytes, and the most is ${this.#maxNameSize}`,
    );
  }

  #locate(path: string): Place {
    const latest = this.#latest;
    if (latest?.path === path && latest.generation === this.#pairs.generation) return latest.place;
    return this.#search(path, openDirectory(this.#pairs, parentOf(path)));
  }

  #search(path: string, start: Link): Place {
    this.#latest = undefined;
    const place = search(this.#pairs, start, encodeName(lastName(path)));
    this.#latest = { path, generation: this.#pairs.generation, place };
    return place;
  }

  #require(path: string): Place {
    const place = this.#locate(path);
    if (!place.exists) throw new FileSystemError("ENOENT");
    return place;
  }
}
