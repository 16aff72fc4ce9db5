// The modules that tell the bootloader and the app where the areas are. No such files exist.

import { dirname, join } from "node:path";
import { publicKeyOf, signImage } from "@solder-os/update/node";
import type { Plugin } from "esbuild";
import { BuildError } from "../error.js";
import type { MemoryRegion } from "../targets/target.js";
import { isSigned, type Update } from "./section.js";

const PLAN = "./solder.update-plan.js";
const MODEL_BOOT = "solder.model-boot.js";

/** The plan's `openFlash`. */
function importOf(flashModule: string | undefined): string {
  return flashModule
    ? `import { openFlash } from ${JSON.stringify(flashModule)};`
    : "const openFlash = undefined;";
}

const updaterOf = ({ externalFlash }: Update): string => `
  ${importOf(externalFlash)}
  import { board } from "@solder-os/board";
  import { openUpdater } from "@solder-os/board/slots";
  import { openPlan } from "${PLAN}";
  let updater;
  export function defaultUpdater(options) {
    updater ??= openUpdater(board, openPlan(openFlash), options?.store);
    return updater;
  }`;

const bootloaderOf = ({ bootloaderFlash }: Update): string => `
  ${importOf(bootloaderFlash)}
  import { board } from "@solder-os/board";
  import { runBootloader } from "@solder-os/board/bootloader";
  import { openPlan } from "${PLAN}";
  runBootloader(board, openPlan(openFlash));`;

function bytesIn(bytes: Uint8Array): string {
  return `new Uint8Array([${bytes.join(", ")}])`;
}

function extentIn({ origin, size }: MemoryRegion): string {
  return JSON.stringify({ address: origin, size });
}

function planOf({ areas, signing }: Update): string {
  return `
    import { MbedTlsVerifier } from "@solder-os/tls/verifier";
    export function openPlan(openFlash) {
      return {
        journal: ${extentIn(areas.journal)},
        primary: ${extentIn(areas.primary)},
        secondary: ${extentIn(areas.secondary)},
        scratch: ${extentIn(areas.scratch)},
        openExternal: openFlash,
        verifier: new MbedTlsVerifier(${bytesIn(publicKeyOf(signing.key))}),
        board: ${bytesIn(Buffer.from(signing.board))},
        layout: ${bytesIn(signing.layout)},
      };
    }`;
}

/** A model runs no machine code, so a signed image of a few bytes stands in for the app's. */
function modelBootOf({ signing, bootloaderFlash }: Update): string {
  const image = signImage(Buffer.from("A stand-in for the app"), signing);
  return `
    import { board } from "@solder-os/board";
    ${importOf(bootloaderFlash)}
    import { bootOnModel } from "@solder-os/board/slots";
    import { openPlan } from "${PLAN}";
    bootOnModel(board, openPlan(openFlash), ${bytesIn(image)});`;
}

export function bootloaderModule(entry: string): string {
  return join(dirname(entry), "solder.bootloader.js");
}

/** To run on a model before the app. */
export function modelBootModule(entry: string, update: Update): string {
  if (isSigned(update)) return join(dirname(entry), MODEL_BOOT);
  throw new BuildError(
    "CANNOT_RUN",
    'a model needs a signed image to start from. Name a private key in "update.key".',
  );
}

/** Swaps in a board's `@solder-os/board/update`, and provides the other modules. */
export function updateModules(entry: string, update: Update | undefined): Plugin {
  const updater = join(dirname(entry), "solder.updater.js");
  const sources = new Map<string, (update: Update) => string>([
    [updater, updaterOf],
    [join(dirname(entry), PLAN), planOf],
    [bootloaderModule(entry), bootloaderOf],
    [join(dirname(entry), MODEL_BOOT), modelBootOf],
  ]);
  return {
    name: "solder-update",
    setup(bundler) {
      bundler.onResolve({ filter: /^@solder-os\/board\/update$/ }, () => {
        const text =
          'defaultUpdater() needs an "update" section in solder.json, with a "key" and a "version"';
        return update === undefined ? { errors: [{ text }] } : { path: updater, sideEffects: false };
      });
      if (update === undefined) return;
      const filter = /solder\.(updater|update-plan|bootloader|model-boot)\.js$/;
      bundler.onResolve({ filter }, ({ path }) => ({
        path: path === PLAN ? join(dirname(entry), PLAN) : path,
      }));
      bundler.onLoad({ filter }, ({ path }) => {
        const contents = sources.get(path)?.(update);
        return contents === undefined ? undefined : { contents };
      });
    },
  };
}
