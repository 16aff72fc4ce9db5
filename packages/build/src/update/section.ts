// Reads the `update` section of the configuration.

import { createHash, generateKeyPairSync, type KeyObject } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { HAND_OVER_BYTES } from "@solder-os/targets-cortex-m/hand-over-layout";
import { type SignOptions, signImage } from "@solder-os/update/node";
import { failAt, type Setting, type Settings } from "../config/settings.js";
import { isUpdateOption, updateSetting } from "../config/update-options.js";
import { messageOf } from "../error.js";
import { edgeBelow, edgesOf } from "../firmware/sectors.js";
import { endOf } from "../firmware/segment.js";
import { hasFixedVectorTable, vectorTableAlignment } from "../firmware/vector-table.js";
import { openKey } from "../signing-key.js";
import type { OnInput } from "../targets/discovery.js";
import type { CortexMTarget } from "../targets/target.js";
import { type Areas, placeAreas } from "./areas.js";

export interface Update {
  readonly areas: Areas;
  /** What a slot could have, with nothing kept for stores but what their own options ask. */
  readonly largestSlotSize: number;
  /** The end of the last area in the chip's own flash. */
  readonly slotsEnd: number;
  /** The address of the words that the bootloader leaves in RAM. */
  readonly handOver: number;
  /** The path of the module that opens the secondary slot's chip. */
  readonly externalFlash: string | undefined;
  /** That of the one that does so in the bootloader. It may be the same. */
  readonly bootloaderFlash: string | undefined;
  /** Its key may be a public one. A `KeyObject` shows nothing of itself in JSON or in a log. */
  readonly signing: Required<Omit<SignOptions, "key" | "passphrase">> & { readonly key: KeyObject };
}

const KIB = 1024;
const DEFAULT_BYTES = { bootloader: 32 * KIB, store: 16 * KIB } as const;
const LEAST_SLOT_BYTES = 16 * KIB;
const LEAST_HEADER_BYTES = 512;
const LAYOUT_BYTES = 8;
const MOST_KEY_BYTES = 64 * KIB;
const MOST_EXTERNAL_BYTES = 64 * KIB * KIB;
/** Each places the app, as the slots do. */
const RIVAL_OPTIONS = ["bootloader", "appStart", "appOffset", "appSize"].map((name) => `target.${name}`);

function numberIn(settings: Settings, name: string): number | undefined {
  return updateSetting(settings, name).value as number | undefined;
}

/** The path of a module, if the setting names one. */
function moduleIn(setting: Setting, onInput: OnInput): string | undefined {
  if (typeof setting.value !== "string") return undefined;
  onInput(setting.value);
  if (!existsSync(setting.value)) failAt(setting, `there is no file ${setting.value}.`);
  return setting.value;
}

function loadKey(setting: Setting, onInput: OnInput): KeyObject {
  const file = String(setting.value);
  onInput(file);
  const found = statSync(file, { throwIfNoEntry: false });
  if (!found?.isFile()) {
    const advice =
      "The path counts from this file. Make a key with: openssl ecparam -genkey -name prime256v1 -out key.pem";
    failAt(setting, `"key" names no file. ${advice}`);
  }
  try {
    if (found.size > MOST_KEY_BYTES) throw new Error("it is too large to be a key.");
    return openKey(readFileSync(file));
  } catch (error) {
    return failAt(setting, `cannot use ${file}: ${messageOf(error)}`);
  }
}

function checkTarget(target: CortexMTarget, settings: Settings, key: Setting): readonly number[] {
  const advice = `For this target, set "update.key" to null under "target_overrides".`;
  if (target.sectors === undefined) failAt(key, `${target.name} has no flash that it can write. ${advice}`);
  if (hasFixedVectorTable(target))
    failAt(
      key,
      `the bootloader needs a core that can move its vector table, which a ${target.core} cannot. ${advice}`,
    );
  for (const name of RIVAL_OPTIONS) {
    if (settings.get(name).value !== undefined)
      failAt(
        settings.get(name),
        `${name} cannot be set with "update.key", since the slots place the app. Unset one.`,
      );
  }
  return target.sectors;
}

function storeStartOf(edges: readonly number[], settings: Settings, size: number | undefined): number {
  const end = edges[edges.length - 1];
  const [base, ...sizes] = ["internalBaseAddress", "internalSize", "rbpInternalSize"].map((name) =>
    Number(settings.get(`storage.${name}`).value ?? 0),
  );
  const usual = Math.min(edges.at(-3) ?? edges[0], end - DEFAULT_BYTES.store);
  return edgeBelow(
    edges,
    Math.min(size === undefined ? usual : end - size, base || end - Math.max(...sizes)),
  );
}

function externalEdgesOf(settings: Settings, onInput: OnInput): number[] | undefined {
  const [module, address, size] = ["Flash", "Address", "Size"].map((name) =>
    updateSetting(settings, `external${name}`),
  );
  if (moduleIn(module, onInput) === undefined) return undefined;
  if (typeof size.value !== "number")
    failAt(module, 'set "externalSize" too: how much of that chip the slot and the scratch area may take.');
  const [origin, sectorSize] = [Number(address.value), Number(numberIn(settings, "externalSectorSize"))];
  if (origin % sectorSize !== 0) failAt(address, `this lies inside a sector of ${sectorSize} bytes.`);
  return edgesOf({ origin, size: Math.min(size.value, MOST_EXTERNAL_BYTES) }, [sectorSize]);
}

function areasOf(
  target: CortexMTarget,
  settings: Settings,
  key: Setting,
  onInput: OnInput,
): Pick<Update, "areas" | "largestSlotSize"> {
  const edges = edgesOf(target.flash, checkTarget(target, settings, key));
  const externalEdges = externalEdgesOf(settings, onInput);
  const slotSize = updateSetting(settings, "slotSize");
  const bootloaderSize = numberIn(settings, "bootloaderSize") ?? DEFAULT_BYTES.bootloader;
  const request = { edges, externalEdges, bootloaderSize, leastSlotSize: LEAST_SLOT_BYTES };
  const storeStart = storeStartOf(edges, settings, numberIn(settings, "storeSize"));
  try {
    return {
      areas: placeAreas({ ...request, storeStart, slotSize: numberIn(settings, "slotSize") }),
      largestSlotSize: placeAreas({ ...request, storeStart: storeStartOf(edges, settings, 0) }).primary.size,
    };
  } catch (error) {
    return failAt(
      slotSize.value === undefined ? key : slotSize,
      `on ${target.name}, ${messageOf(error)}`,
      "DOES_NOT_FIT",
    );
  }
}

/** It stands for all that an app and its bootloader must agree on. */
function digestOf({ journal, primary, secondary, scratch }: Areas, others: readonly number[]): Uint8Array {
  const numbers = [journal, primary, secondary, scratch].flatMap(({ origin, size }) => [origin, size]);
  const hash = createHash("sha256").update([...numbers, ...others].join(" "));
  return hash.digest().subarray(0, LAYOUT_BYTES);
}

/** Fails now, if signing would after the build. */
function checkSigning(signing: Update["signing"], settings: Settings): void {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  for (const name of ["version", "board"] as const) {
    try {
      signImage(Uint8Array.of(0), { key: privateKey, version: "0", [name]: signing[name] });
    } catch (error) {
      failAt(updateSetting(settings, name), `${messageOf(error)}.`);
    }
  }
}

/** Gives undefined if updates are off. */
export function readUpdate(target: CortexMTarget, settings: Settings, onInput: OnInput): Update | undefined {
  const [key, version] = [updateSetting(settings, "key"), updateSetting(settings, "version")];
  if (key.value === undefined) {
    const stray = settings.all.find(({ option, entry }) => isUpdateOption(option) && entry !== undefined);
    if (stray && key.entry === undefined)
      failAt(stray, 'updates need a "key" too: the file of the key that signs them.');
    return undefined;
  }
  if (typeof version.value !== "string") failAt(key, 'updates need a "version" too, such as "1.0.0".');
  const { areas, largestSlotSize } = areasOf(target, settings, key, onInput);
  const externalFlash = updateSetting(settings, "externalFlash").value as string | undefined;
  const bootloaderFlash = updateSetting(settings, "bootloaderFlash");
  if (bootloaderFlash.value !== undefined && externalFlash === undefined)
    failAt(bootloaderFlash, 'set "externalFlash" too, which the app uses. One module may serve both.');
  const handOver = endOf(target.ram) - HAND_OVER_BYTES;
  const headerSize = Math.max(LEAST_HEADER_BYTES, vectorTableAlignment(target));
  const signing = {
    key: loadKey(key, onInput),
    version: version.value,
    securityCounter: Number(numberIn(settings, "securityCounter")),
    board: (updateSetting(settings, "board").value as string | undefined) ?? target.name,
    layout: digestOf(areas, [handOver, Number(externalFlash !== undefined)]),
    headerSize,
  };
  checkSigning(signing, settings);
  return {
    areas,
    largestSlotSize,
    slotsEnd: endOf(externalFlash ? areas.primary : areas.scratch),
    handOver,
    externalFlash,
    bootloaderFlash: moduleIn(bootloaderFlash, onInput) ?? externalFlash,
    signing,
  };
}

/** Whether the build has the private key. */
export function isSigned({ signing }: Update): boolean {
  return signing.key.type === "private";
}
