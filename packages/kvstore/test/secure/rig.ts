import { NorFlash } from "@solder-os/blockdevice/sim";
import { SeededRandom } from "@solder-os/sim";
import { DeviceKey, SecureStore, TDBStore } from "../../src/index.js";

export const ROOT = Uint8Array.from({ length: 16 }, (_, index) => index);

export function seededFill(seed = 1) {
  const random = new SeededRandom(seed);
  return (bytes) => bytes.set(bytes.map(() => random.uint32()));
}

export function provisionedFlash(geometry, root = ROOT) {
  const flash = new NorFlash(geometry);
  new DeviceKey(new TDBStore(flash)).injectRootOfTrust(root);
  return flash;
}

export function openSecure(
  externalFlash,
  internalFlash,
  { pins = true, readOnly = false, random = seededFill() } = {},
) {
  const external = new TDBStore(externalFlash, { readOnly });
  const internal = new TDBStore(internalFlash, { readOnly });
  const rollbackStore = pins ? internal : undefined;
  const secure = new SecureStore({
    store: external,
    rollbackStore,
    deviceKey: new DeviceKey(internal),
    random,
  });
  return { secure, external, internal };
}

export function newSecure(options = {}) {
  const geometry = { size: 16384, eraseSize: 1024, programSize: 4 };
  const externalFlash = new NorFlash(geometry);
  const internalFlash = provisionedFlash({ ...geometry, size: 2048 }, options.root);
  const reopen = (changes = {}) => openSecure(externalFlash, internalFlash, { ...options, ...changes });
  return { ...reopen(), externalFlash, internalFlash, reopen };
}
