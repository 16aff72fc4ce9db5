// Reads the `update` section of the configuration.

import { createHash, generateKeyPairSync, type KeyObject } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { readKey, type SignOptions, signImage } from "@solder-os/update/node";
import { failAt, type Setting, type Settings } from "../config/settings.js";
import { isUpdateOption } from "../config/update-options.js";
import { messageOf } from "../error.js";
import { endOf } from "../firmware/segment.js";
import { hasFixedVectorTable, vectorTableAlignment } from "../firmware/vector-table.js";
import type { OnInput } from "../targets/discovery.js";
import type { CortexMTarget } from "../targets/target.js";
import { type Areas, edgesOf, placeAreas } from "./areas.js";

export interface Update {
  readonly areas: Areas;
  /** The end of the last area in the chip's own flash. */
  readonly slotsEnd: number;
  /** The address of the words that the bootloader leaves in RAM. */
  readonly handOver: number;
  /** The path of the module that opens the secondary slot's chip. */
  readonly externalFlash: string | undefined;
  /** Its key may be a public one. A `KeyObject` shows nothing of itself in JSON or in a log. */
  readonly signing: Required<Omit<SignOptions, "key" | "passphrase">> & { readonly key: KeyObject };
}

const KIB = 1024;
const DEFAULT_BYTES = { bootloader: 32 * KIB, bootloaderForExternal: 64 * KIB, store: 16 * KIB } as const;
const LEAST_SLOT_BYTES = 16 * KIB;
const LEAST_HEADER_BYTES = 512;
const HAND_OVER_BYTES = 16;
const LAYOUT_BYTES = 8;
const MOST_KEY_BYTES = 64 * KIB;
const MOST_EXTERNAL_BYTES = 64 * KIB * KIB;
/** Each places the app, as the slots do. */
const RIVAL_OPTIONS = ["bootloader", "appStart", "appOffset", "appSize"].map((name) => `target.${name}`);

function numberIn(settings: Settings, name: string): number | undefined {
  return settings.get(name).value as number | undefined;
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
    if (found.size > MOST_KEY_BYTES) throw new Error("it is too large to be a key");
    return readKey(readFileSync(file), process.env.SOLDER_KEY_PASSPHRASE);
  } catch (error) {
    const hint = messageOf(error).includes("needs its passphrase") ? " Set SOLDER_KEY_PASSPHRASE." : "";
    return failAt(setting, `cannot use ${file}: ${messageOf(error)}.${hint}`);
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

function storeStartOf(edges: readonly number[], settings: Settings): number {
  const end = edges[edges.length - 1];
  const edgeBelow = (address: number): number => edges.findLast((edge) => edge <= address) ?? edges[0];
  const [base, ...sizes] = ["internalBaseAddress", "internalSize", "rbpInternalSize"].map(
    (name) => numberIn(settings, `storage.${name}`) ?? 0,
  );
  const size = numberIn(settings, "update.storeSize");
  const usual = Math.min(edges.at(-3) ?? edges[0], end - DEFAULT_BYTES.store);
  return edgeBelow(Math.min(size === undefined ? usual : end - size, base || end - Math.max(...sizes)));
}

function externalEdgesOf(settings: Settings, onInput: OnInput): number[] | undefined {
  const [module, address, size] = ["Flash", "Address", "Size"].map((name) =>
    settings.get(`update.external${name}`),
  );
  if (typeof module.value !== "string") return undefined;
  onInput(module.value);
  if (!existsSync(module.value)) failAt(module, `there is no file ${module.value}.`);
  if (typeof size.value !== "number")
    failAt(module, 'set "externalSize" too: how much of that chip the slot and the scratch area may take.');
  const [origin, sectorSize] = [
    Number(address.value),
    Number(numberIn(settings, "update.externalSectorSize")),
  ];
  if (origin % sectorSize !== 0) failAt(address, `this lies inside a sector of ${sectorSize} bytes.`);
  return edgesOf({ origin, size: Math.min(size.value, MOST_EXTERNAL_BYTES) }, [sectorSize]);
}

function areasOf(target: CortexMTarget, settings: Settings, key: Setting, onInput: OnInput): Areas {
  const edges = edgesOf(target.flash, checkTarget(target, settings, key));
  const externalEdges = externalEdgesOf(settings, onInput);
  const usualSize = externalEdges ? DEFAULT_BYTES.bootloaderForExternal : DEFAULT_BYTES.bootloader;
  const slotSize = settings.get("update.slotSize");
  try {
    return placeAreas({
      edges,
      externalEdges,
      bootloaderSize: numberIn(settings, "update.bootloaderSize") ?? usualSize,
      storeStart: storeStartOf(edges, settings),
      leastSlotSize: LEAST_SLOT_BYTES,
      slotSize: numberIn(settings, "update.slotSize"),
    });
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
      failAt(settings.get(`update.${name}`), `${messageOf(error)}.`);
    }
  }
}

/** Gives undefined if updates are off. */
export function readUpdate(target: CortexMTarget, settings: Settings, onInput: OnInput): Update | undefined {
  const [key, version] = [settings.get("update.key"), settings.get("update.version")];
  if (key.value === undefined) {
    const stray = settings.all.find(({ option, entry }) => isUpdateOption(option) && entry !== undefined);
    if (stray && key.entry === undefined)
      failAt(stray, 'updates need a "key" too: the file of the key that signs them.');
    return undefined;
  }
  if (typeof version.value !== "string") failAt(key, 'updates need a "version" too, such as "1.0.0".');
  const areas = areasOf(target, settings, key, onInput);
  const externalFlash = settings.get("update.externalFlash").value as string | undefined;
  const handOver = endOf(target.ram) - HAND_OVER_BYTES;
  const headerSize = Math.max(LEAST_HEADER_BYTES, vectorTableAlignment(target));
  const signing = {
    key: loadKey(key, onInput),
    version: version.value,
    securityCounter: Number(numberIn(settings, "update.securityCounter")),
    board: (settings.get("update.board").value as string | undefined) ?? target.name,
    layout: digestOf(areas, [handOver, Number(externalFlash !== undefined)]),
    headerSize,
  };
  checkSigning(signing, settings);
  return {
    areas,
    slotsEnd: endOf(externalFlash ? areas.primary : areas.scratch),
    handOver,
    externalFlash,
    signing,
  };
}

/** Whether the build has the private key. */
export function isSigned({ signing }: Update): boolean {
  return signing.key.type === "private";
}
