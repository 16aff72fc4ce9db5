import type { Antenna } from "../antenna.js";

/** Runs one case on a fresh driver and its chip, while `setTimeout` and the driver's events work. */
export type NfcRig<Driver> = (body: (driver: Driver, antenna: Antenna) => Promise<void>) => Promise<void>;

const PATIENCE_MS = 100;

export function pause(delayMs = 10): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, delayMs));
}

/** Gives undefined if the probe finds nothing in time. */
export async function waitFor<Found>(probe: () => Found | undefined): Promise<Found | undefined> {
  for (let waited = 0; waited < PATIENCE_MS; waited++) {
    await pause(1);
    const found = probe();
    if (found !== undefined) return found;
  }
  return undefined;
}

export function exchange(
  antenna: Antenna,
  frame: ArrayLike<number>,
  damaged = false,
): Promise<Uint8Array | undefined> {
  antenna.transmit(Uint8Array.from(frame), damaged);
  return waitFor(() => antenna.takeAnswer());
}

/** Turns the field on, and says whether a tag that has ISO-DEP could be selected. */
export async function approach(antenna: Antenna): Promise<boolean> {
  antenna.setField(true);
  const identity = await waitFor(() => antenna.select());
  await pause(1);
  return identity !== undefined && (identity.sak & 0x20) !== 0;
}

export async function leave(antenna: Antenna): Promise<void> {
  antenna.setField(false);
  await pause();
}

export function pattern(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index * 7 + (index >> 8) + 1);
}
