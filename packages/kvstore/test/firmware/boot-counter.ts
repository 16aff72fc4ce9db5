// Counts boots on the nRF51's own flash, and resets the chip until the store has been collected twice.

import { FlashBlockDevice } from "@solder-os/blockdevice";
import { board } from "@solder-os/board";
import { TDBStore } from "../../dist/index.js";
import { resetChip } from "./reset.js";

const KEY_COUNT = 20;
const LAST_VERSION = 3;

const device = new FlashBlockDevice(board.flash(), { address: 0x3f000, size: 4096 });
// QEMU's flash starts as zeros, not erased.
const store = new TDBStore(device, { formatIfInvalid: true });
const decoder = new TextDecoder();

const boots = (store.get("boots")?.[0] ?? 0) + 1;
if (boots === 1) {
  for (let index = 0; index < KEY_COUNT; index++) store.set(`key${index}`, `value of key${index}`);
}
store.set("boots", new Uint8Array([boots, 0, 0, 0]));

let intact = 0;
for (const key of store.keys("key")) {
  if (decoder.decode(store.get(key)) === `value of ${key}`) intact++;
}
const { version } = store.check();
console.log(`boot ${boots}: ${intact} keys, version ${version}`);
if (version !== LAST_VERSION) resetChip();
