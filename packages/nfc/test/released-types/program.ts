// Type-checked and never run. It uses the exported types as a program written for the first release may.

import type { WebNfcSource } from "@solder-os/ndef";
import { readType2Message, type Transceive } from "../../src/index.js";
import type { Phone } from "../../src/sim/index.js";

export async function firstByte(transceive: Transceive): Promise<number> {
  const answer: Uint8Array = await transceive(Uint8Array.of(0x30, 0));
  return answer[0];
}

export const readsAnswer: Parameters<Phone["tap"]>[0] = async (transceive) =>
  (await transceive(Uint8Array.of(0))).length;

export function sizeOf(source: WebNfcSource): number {
  if (typeof source === "string") return source.length;
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return source.byteLength;
  return source.records.length;
}

// A reader takes any buffer for an answer too.
readType2Message(() => new ArrayBuffer(16));
