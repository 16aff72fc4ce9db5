import type { BlockDevice } from "@solder-os/kvstore-port";
import { Area } from "./area.js";
import { HEADER_BYTES, Header, VERSION_BYTES } from "./format.js";
import { Image, unlessRefused, type Verifier } from "./image.js";
import { Journal, Phase } from "./journal.js";
import { Flag, Slot } from "./slot.js";
import { type Areas, checkRuns, finishSwap } from "./swap.js";

export interface PrimaryOptions {
  readonly primary: BlockDevice;
  /** Two sectors or more, which nothing else writes. */
  readonly journal: BlockDevice;
  readonly verifier: Verifier;
  /** The board's name, in UTF-8. */
  readonly board?: Uint8Array;
  /** What stands for the places of the areas. An image that names other places is refused. */
  readonly layout?: Uint8Array;
}

export interface BootOptions extends PrimaryOptions {
  readonly secondary: BlockDevice;
  /** At least as large as the slots' largest sector. */
  readonly scratch: BlockDevice;
}

function verified(area: Area, limit: number, options: PrimaryOptions, journal: Journal): Image | undefined {
  const { verifier, board, layout } = options;
  return unlessRefused(() => {
    const image = new Image(area, limit);
    image.verify({ verifier, board, layout, leastSecurityCounter: journal.securityCounter });
    return image;
  });
}

class Boot implements Areas {
  readonly primary: Slot;
  readonly secondary: Slot;
  readonly scratch: Area;
  readonly journal: Journal;
  readonly #options: BootOptions;

  constructor(options: BootOptions) {
    this.primary = new Slot(options.primary, options.secondary);
    this.secondary = new Slot(options.secondary, options.primary);
    this.scratch = new Area(options.scratch);
    this.journal = new Journal(options.journal);
    this.#options = options;
    // A layout that cannot swap is refused at the first start, and not at the first update.
    checkRuns(this);
  }

  run(): Image | undefined {
    const { primary, secondary, journal } = this;
    if (journal.isSwapping) return this.#finish();
    const running = this.#verified(primary);
    if (journal.phase === Phase.testing) {
      const old = running !== undefined && primary.has(Flag.imageOk) ? undefined : this.#verified(secondary);
      if (old !== undefined) return this.#swap(Phase.rollingBack, running, old);
    }
    // With nothing to go back to, an image under test stays. So does one that a probe has put before an old trailer.
    if (primary.hasMagic && !primary.has(Flag.imageOk)) primary.set(Flag.imageOk);
    const counter = Math.max(journal.securityCounter, running?.securityCounter ?? 0);
    if (journal.phase === Phase.testing || counter > journal.securityCounter) {
      journal.securityCounter = counter;
      journal.record(journal.phase === Phase.testing ? Phase.confirmed : journal.phase);
    }
    const isAsked = secondary.hasMagic;
    const update = isAsked || running === undefined ? this.#verified(secondary) : undefined;
    if (update !== undefined) {
      journal.versionBytes = update.versionBytes;
      const isForGood = running === undefined || secondary.has(Flag.imageOk);
      return this.#swap(isForGood ? Phase.installingForGood : Phase.installing, running, update);
    }
    if (isAsked) {
      journal.versionBytes = secondary
        .read(0, HEADER_BYTES)
        .slice(Header.version, Header.version + VERSION_BYTES);
      journal.record(Phase.refused);
      secondary.eraseTrailer();
    }
    return running;
  }

  /** The first record follows the first step, which changes neither slot. So a scratch area that fails leaves the app free to start. */
  #swap(phase: number, running: Image | undefined, other: Image): Image | undefined {
    this.journal.swapBytes = Math.max(running?.size ?? 0, other.size);
    this.journal.step = 0;
    this.journal.phase = phase;
    return this.#finish();
  }

  /** An image that was damaged on its way is dealt with as at any start. */
  #finish(): Image | undefined {
    const { journal } = this;
    finishSwap(this);
    const image = this.#verified(this.primary);
    if (journal.phase === Phase.installing) journal.record(Phase.testing);
    else journal.record(journal.phase === Phase.rollingBack ? Phase.rolledBack : Phase.confirmed);
    return image ?? this.run();
  }

  #verified(slot: Slot): Image | undefined {
    return verified(slot, slot.capacity, this.#options, this.journal);
  }
}

/**
 * All that a bootloader does before it jumps: it finishes a swap, installs an update or rolls one back, and verifies.
 * Gives the offset of the program in the primary slot, or undefined if that holds no valid image.
 */
export function prepareBoot(options: BootOptions): number | undefined {
  return new Boot(options).run()?.headerSize;
}

/**
 * For when `prepareBoot` has failed, or the secondary slot's chip does not answer: gives the offset of the program in the
 * primary slot, if that is valid and no swap is half done. It writes nothing.
 */
export function checkPrimary(options: PrimaryOptions): number | undefined {
  const journal = new Journal(options.journal);
  const primary = new Area(options.primary);
  return journal.isSwapping ? undefined : verified(primary, primary.size, options, journal)?.headerSize;
}
