import type { BlockDevice, KVStore } from "@solder-os/kvstore-port";
import { Download } from "./download.js";
import { invalid, UpdateError } from "./error.js";
import { isSame, versionAt } from "./format.js";
import { Image, type Verifier } from "./image.js";
import { Journal, Phase } from "./journal.js";
import { Flag, Slot } from "./slot.js";

export interface UpdaterOptions {
  /** The slot that this program runs from. */
  readonly primary: BlockDevice;
  readonly secondary: BlockDevice;
  readonly verifier: Verifier;
  /** If it is given, an image must have been signed for a board of this name. */
  readonly board?: string;
  /** What stands for the places of the areas. An image that names other places is refused. */
  readonly layout?: Uint8Array;
  /** The bootloader's, for `lastUpdate`. MCUboot has none. */
  readonly journal?: BlockDevice;
  /** With it, a download also resumes after a reset. */
  readonly store?: KVStore;
}

export interface StageOptions {
  /** What tells this image from others, such as its URL and ETag. Only a download with the same is resumed. */
  readonly id?: string;
  /** The image then needs no `confirm`, and is never rolled back. */
  readonly permanent?: boolean;
}

/** Gives the image's bytes from that offset on. */
export type ImageSource = (offset: number) => AsyncIterable<Uint8Array> | Promise<AsyncIterable<Uint8Array>>;

export interface LastUpdate {
  readonly outcome: "testing" | "confirmed" | "rolled-back" | "refused";
  readonly version: string;
}

const OUTCOMES = ["testing", "confirmed", "rolled-back", "refused"] as const;

/** The app's side of an update. */
export class Updater {
  readonly #primary: Slot;
  readonly #secondary: Slot;
  readonly #options: UpdaterOptions;
  /** One that its source broke off. */
  #broken: Download | undefined = undefined;
  #isStaging = false;

  constructor(options: UpdaterOptions) {
    this.#primary = new Slot(options.primary, options.secondary);
    this.#secondary = new Slot(options.secondary, options.primary);
    this.#options = options;
  }

  /** Of the running image, such as "1.2.3". */
  get version(): string {
    return versionAt(this.#running().versionBytes, 0);
  }

  /** Until it is, the next reset brings the old image back. */
  get isConfirmed(): boolean {
    return !this.#primary.hasMagic || this.#primary.has(Flag.imageOk);
  }

  get lastUpdate(): LastUpdate | undefined {
    const journal = this.#journal();
    if (journal === undefined || journal.phase < Phase.testing) return undefined;
    const phase = journal.phase === Phase.testing && this.isConfirmed ? Phase.confirmed : journal.phase;
    return { outcome: OUTCOMES[phase - Phase.testing], version: versionAt(journal.versionBytes, 0) };
  }

  /** Keeps the running image. Call it once the app has shown that it works, and can fetch the next update. */
  confirm(): void {
    if (!this.isConfirmed) this.#primary.set(Flag.imageOk);
  }

  /** Downloads an image, verifies it, and marks it for the next reset. Gives its version. If the source fails, call it again. */
  async stage(source: ImageSource, { id = "", permanent = false }: StageOptions = {}): Promise<string> {
    if (this.#isStaging) throw invalid("an image is being staged already");
    if (!this.isConfirmed)
      throw new UpdateError(
        "NOT_CONFIRMED",
        "confirm the running image first: its fallback is in the other slot",
      );
    this.#isStaging = true;
    try {
      const download = this.#start(new TextEncoder().encode(id));
      await this.#fetch(source, download);
      const image = this.#verify(download);
      if (permanent) this.#secondary.set(Flag.imageOk);
      this.#secondary.writeMagic();
      return versionAt(image.versionBytes, 0);
    } finally {
      this.#isStaging = false;
    }
  }

  #start(id: Uint8Array): Download {
    const broken = this.#broken;
    this.#broken = undefined;
    if (broken !== undefined && id.length > 0 && isSame(broken.id, id)) return broken;
    return new Download(this.#secondary, this.#options.store, id);
  }

  async #fetch(source: ImageSource, download: Download): Promise<void> {
    try {
      for await (const bytes of await source(download.length)) download.add(bytes);
    } catch (error) {
      if (error instanceof UpdateError) download.forget();
      else this.#broken = download;
      throw error;
    }
  }

  #verify(download: Download): Image {
    const { verifier, board, layout } = this.#options;
    download.forget();
    download.flush();
    this.#secondary.sync();
    const image = new Image(this.#secondary, download.length);
    image.verify({
      verifier,
      board: board === undefined ? undefined : new TextEncoder().encode(board),
      layout,
      leastSecurityCounter: Math.max(this.#running().securityCounter, this.#journal()?.securityCounter ?? 0),
    });
    return image;
  }

  #running(): Image {
    return new Image(this.#primary, this.#primary.capacity);
  }

  #journal(): Journal | undefined {
    const { journal } = this.#options;
    return journal === undefined ? undefined : new Journal(journal);
  }
}
