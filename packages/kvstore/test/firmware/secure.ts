// Keeps an encrypted, replay-protected value across a reset, with both stores on the nRF51's own flash.

import { FlashBlockDevice } from "@solder-os/blockdevice";
import { board } from "@solder-os/board";
import { DeviceKey, SecureStore, TDBStore } from "../../dist/index.js";
import { resetChip } from "./reset.js";

const flash = board.flash();
const open = (address: number) =>
  new TDBStore(new FlashBlockDevice(flash, { address, size: 2048 }), { formatIfInvalid: true });
const store = open(0x3f000);
const rollbackStore = open(0x3f800);
const deviceKey = new DeviceKey(rollbackStore);
// Fixed bytes, so that the test can compare what is stored with what Node stores.
const random = (bytes: Uint8Array) => bytes.fill(7);
const secure = new SecureStore({ store, rollbackStore, deviceKey, random });

if (!deviceKey.hasRootOfTrust()) {
  deviceKey.generateRootOfTrust(random);
  for (let round = 1; round <= 40; round++) {
    secure.set("secret", `the secret of round ${round}`, { confidential: true, replayProtected: true });
  }
  resetChip();
}
console.log(new TextDecoder().decode(secure.get("secret")));
console.log(store.get("secret")?.join(" "));
