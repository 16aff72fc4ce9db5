// A device's flash, and the images that it is given.
import { generateKeyPairSync } from "node:crypto";
import { SlicingBlockDevice } from "@solder-os/blockdevice";
import { NorFlash } from "@solder-os/blockdevice/sim";
import { TDBStore } from "@solder-os/kvstore";
import { checkPrimary, prepareBoot } from "../src/boot.js";
import { Updater } from "../src/index.js";
import { createVerifier, signImage } from "../src/node/index.js";

export const newKey = () => generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
export const key = newKey();
const verifier = createVerifier(key);
const BOARD = "lamp";
const layout = Uint8Array.of(1, 2, 3);
const rules = { verifier, layout, board: new TextEncoder().encode(BOARD) };

export function imageOf(major, length = 1500 + 700 * major, options = {}) {
  const program = Uint8Array.from({ length }, (_, index) => index * major + (index >> 8));
  const usual = { key, version: `${major}.0.0`, securityCounter: major, board: BOARD, headerSize: 32 };
  return signImage(program, { ...usual, ...options });
}

/** Each area is its chip, and its sectors. */
export const LAYOUTS = {
  "even sectors": {
    programSizes: [4],
    primary: [0, Array(8).fill(1024)],
    secondary: [0, Array(8).fill(1024)],
    scratch: [0, [1024]],
  },
  "an STM32F4's uneven sectors": {
    programSizes: [1],
    primary: [0, [256, 256, 512, 1024, 2048, 2048]],
    secondary: [0, [2048, 2048, 2048]],
    scratch: [0, [2048]],
  },
  "a second slot on another chip": {
    programSizes: [16, 1],
    primary: [0, Array(3).fill(4096)],
    secondary: [1, Array(24).fill(512)],
    scratch: [1, Array(8).fill(512)],
  },
};

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

export class Device {
  /** Without `chips`, it is blank. */
  constructor({ programSizes, ...slots }, chips) {
    const areas = { journal: [0, [256, 256]], store: [0, [1024, 1024]], ...slots };
    const sectors = programSizes.map(() => []);
    const extents = Object.entries(areas).map(([name, [chip, own]]) => {
      const start = sum(sectors[chip]);
      sectors[chip].push(...own);
      return { name, chip, start, size: sum(own) };
    });
    this.layout = { programSizes, ...slots };
    this.chips =
      chips ??
      programSizes.map((programSize, chip) => new NorFlash({ eraseSize: sectors[chip], programSize }));
    this.areas = {};
    for (const { name, chip, start, size } of extents)
      this.areas[name] = new SlicingBlockDevice(this.chips[chip], { address: start, size });
  }

  /** As a factory would. */
  static with(image, layout = LAYOUTS["even sectors"]) {
    const device = new Device(layout);
    const padded = new Uint8Array(32 * Math.ceil(image.length / 32)).fill(0xff);
    padded.set(image);
    device.areas.primary.program(0, padded);
    return device;
  }

  /** Gives the one of those images that then runs. */
  boot(...images) {
    if (prepareBoot({ ...this.areas, ...rules }) === undefined) return undefined;
    const slot = Buffer.alloc(this.areas.primary.size);
    this.areas.primary.read(0, slot);
    return images.find((image) => slot.subarray(0, image.length).equals(image));
  }

  checkPrimary() {
    return checkPrimary({ ...this.areas, ...rules });
  }

  updater({ hasStore = false, store = hasStore ? new TDBStore(this.areas.store) : undefined } = {}) {
    return new Updater({ ...this.areas, ...rules, store, board: BOARD });
  }

  /** Hands `visit` a device for each state that a power cut could leave. */
  onPowerCuts(visit, tears) {
    for (const chip of this.chips) {
      const others = (survivor) => this.chips.map((other) => (other === chip ? survivor : other.copy()));
      chip.onPowerCuts(visit && ((survivor) => visit(new Device(this.layout, others(survivor)))), tears);
    }
  }
}

/** `offsets` gathers what is asked for. It fails after `breakAt` bytes. */
export function sourceOf(image, { offsets = [], breakAt = Infinity, step = 333 } = {}) {
  return async function* (offset) {
    offsets.push(offset);
    for (let at = offset; at < image.length; at += step) {
      if (at >= breakAt) throw new Error("the link broke");
      yield image.subarray(at, at + step);
    }
  };
}
