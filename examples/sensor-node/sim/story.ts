import { encodeMessage, encodeWifi } from "@solder-os/ndef";
import { type Devices, GREENHOUSE } from "./devices.js";
import type { Servers } from "./servers.js";

export interface Scene {
  readonly devices: Devices;
  readonly servers: Servers;
  readonly narrate: (text: string) => void;
}

/** On virtual time, so it takes next to none. */
export function minutes(count: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, count * 60_000));
}

export function wifiMessage(ssid: string, key: string): Uint8Array {
  return encodeMessage([encodeWifi({ credentials: [{ ssid, key }] })]);
}

export async function firstDay({ devices, servers, narrate }: Scene): Promise<void> {
  narrate("A new node is switched on");
  await minutes(1);

  narrate("A phone taps it, and writes a Wi-Fi network to its tag");
  await devices.phone.write(wifiMessage(GREENHOUSE.ssid, GREENHOUSE.password));
  await minutes(5);

  narrate("The access point fails for five minutes");
  devices.setWifi(false);
  await minutes(5);
  devices.setWifi(true);
  await minutes(5);

  narrate("So does the server");
  servers.collector = "down";
  await minutes(5);
  servers.collector = "up";
  await minutes(5);
}

export async function afterPowerCut({ narrate }: Scene): Promise<void> {
  narrate("The power is back, and nobody taps");
  await minutes(6);
}
