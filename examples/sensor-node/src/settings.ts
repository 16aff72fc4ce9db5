import { FlashBlockDevice } from "@solder-os/blockdevice";
import type { Random } from "@solder-os/drivers";
import type { FlashPort } from "@solder-os/hal";
import { DeviceKey, SecureStore, TDBStore } from "@solder-os/kvstore";
import type { WifiNetwork } from "@solder-os/netsocket";

/** The last 16 KiB of the 256, which solder.json keeps the program out of. */
export const STORAGE = { address: 240 * 1024, size: 16 * 1024 } as const;

/** What outlasts a power cut, encrypted in the chip's flash. */
export class Settings {
  readonly #store: SecureStore;

  constructor(flash: FlashPort, generator: Random) {
    const size = STORAGE.size / 2;
    const open = (address: number): TDBStore =>
      new TDBStore(new FlashBlockDevice(flash, { address, size }), { formatIfInvalid: true });
    const store = open(STORAGE.address);
    const rollbackStore = open(STORAGE.address + size);

    const random = (bytes: Uint8Array): void => generator.fill(bytes);
    const deviceKey = new DeviceKey(rollbackStore);
    if (!deviceKey.hasRootOfTrust()) deviceKey.generateRootOfTrust(random);
    this.#store = new SecureStore({ store, rollbackStore, deviceKey, random });
  }

  loadNetwork(): WifiNetwork | undefined {
    const bytes = this.#store.get("wifi");
    if (bytes === undefined) return undefined;
    const { ssid, password } = JSON.parse(new TextDecoder().decode(bytes));
    return { ssid, password };
  }

  /** The name and the password are one value, so a power cut leaves both old or both new. */
  saveNetwork(network: WifiNetwork): void {
    this.#store.set("wifi", JSON.stringify(network), { confidential: true, replayProtected: true });
  }
}
