import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { NorFlash } from "@solder-os/blockdevice/sim";

export const hex = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
export const text = (bytes) => bytes && new TextDecoder().decode(bytes);
export const pattern = (length, seed = 0) => Uint8Array.from({ length }, (_, index) => index * 7 + seed);
export const flagsOf = (info) =>
  (info.writeOnce ? 1 : 0) | (info.confidential ? 2 : 0) | (info.replayProtected ? 8 : 0);

export function contents(store) {
  return Object.fromEntries([...store.keys()].map((key) => [key, hex(store.get(key))]));
}

/** In the shape of the reference files. */
export function entries(store) {
  return Object.fromEntries(
    [...store.keys()].map((key) => [key, { hex: hex(store.get(key)), flags: flagsOf(store.info(key)) }]),
  );
}

/** The error as "CODE: message". */
export function failure(action) {
  try {
    action();
  } catch (error) {
    if (error.name !== "KVStoreError") throw error;
    return `${error.code}: ${error.message}`;
  }
  return "no error";
}

export const reference = process.env.SOLDER_REFERENCE;
const imagePath = (name) => join(reference, "tdbstore/images", name);
export const referenceJson = (name) => JSON.parse(readFileSync(imagePath(`${name}.json`), "utf8"));
export const referenceImage = (name) => new Uint8Array(readFileSync(imagePath(`${name}.bin`)));

export function referenceNames(folder = "") {
  if (!reference) return ["the reference images"];
  const files = readdirSync(imagePath(folder)).filter((file) => file.endsWith(".json"));
  return files.map((file) => folder + file.slice(0, -".json".length));
}

export function referenceFlash(name, changes = {}) {
  const { sectors, eraseSize, programSize, readSize, eraseValue } = referenceJson(name).geometry;
  const geometry = { eraseSize: sectors ?? eraseSize, programSize, readSize, erasedValue: eraseValue };
  return new NorFlash({ ...geometry, bytes: referenceImage(name), ...changes });
}
