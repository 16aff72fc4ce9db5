// What the bootloader and `defaultUpdater()` are made of on a board. `solder build` gives both the same plan.

import { type Extent, SlicingBlockDevice } from "@solder-os/blockdevice";
import type { Board } from "@solder-os/hal";
import type { BlockDevice, KVStore } from "@solder-os/kvstore-port";
import { Updater, type Verifier } from "@solder-os/update";
import { checkPrimary, type PrimaryOptions, prepareBoot } from "@solder-os/update/boot";
import { DeviceArea } from "./device-area.js";
import { FlashArea } from "./flash-area.js";

export interface UpdatePlan {
  readonly journal: Extent;
  readonly primary: Extent;
  readonly secondary: Extent;
  readonly scratch: Extent;
  /** Opens the chip that holds the last two, if that is not the board's own flash. */
  readonly openExternal: (() => BlockDevice) | undefined;
  readonly verifier: Verifier;
  /** The board's name, in UTF-8. */
  readonly board: Uint8Array;
  readonly layout: Uint8Array;
}

function nothing(): void {}

function openPrimary(board: Board, plan: UpdatePlan, onAccess: () => void): PrimaryOptions {
  return {
    primary: new FlashArea(board.flash(), plan.primary, onAccess),
    journal: new FlashArea(board.flash(), plan.journal, onAccess),
    verifier: plan.verifier,
    board: plan.board,
    layout: plan.layout,
  };
}

export function openUpdater(board: Board, plan: UpdatePlan, store: KVStore | undefined): Updater {
  const external = plan.openExternal?.();
  return new Updater({
    ...openPrimary(board, plan, nothing),
    secondary:
      external === undefined
        ? new FlashArea(board.flash(), plan.secondary, nothing)
        : new SlicingBlockDevice(external, plan.secondary),
    board: new TextDecoder().decode(plan.board),
    store,
  });
}

/** Installs an update or rolls one back. Gives the address of the app, or undefined if there is none that may run. */
export function findApp(board: Board, plan: UpdatePlan, onAccess: () => void): number | undefined {
  const own = openPrimary(board, plan, onAccess);
  let offset: number | undefined;
  try {
    const external = plan.openExternal?.();
    const open = (extent: Extent): BlockDevice =>
      external === undefined
        ? new FlashArea(board.flash(), extent, onAccess)
        : new DeviceArea(external, extent, onAccess);
    offset = prepareBoot({ ...own, secondary: open(plan.secondary), scratch: open(plan.scratch) });
  } catch (error) {
    offset = checkPrimary(own);
    if (offset === undefined) throw error;
  }
  return offset === undefined ? undefined : plan.primary.address + offset;
}

/** Does on a board's model what the factory and the bootloader do. */
export function bootOnModel(board: Board, plan: UpdatePlan, factoryImage: Uint8Array): void {
  if (findApp(board, plan, nothing) !== undefined) return;
  const primary = new FlashArea(board.flash(), plan.primary, nothing);
  const padded = new Uint8Array(primary.programSize * Math.ceil(factoryImage.length / primary.programSize));
  padded.set(factoryImage);
  primary.erase(0, padded.length);
  primary.program(0, padded);
  if (findApp(board, plan, nothing) === undefined) throw new Error("neither slot holds a valid image");
}
