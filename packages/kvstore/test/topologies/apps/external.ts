import { FlashBlockDevice } from "@solder-os/blockdevice";
import { board } from "@solder-os/board";
import { tdbExternalTopology } from "@solder-os/kvstore";

// QEMU has no external flash here, so other pages of the chip's own stand in for it.
const flash = board.flash();
const device = new FlashBlockDevice(flash, { address: 0x3_d000, size: 4096 });
const generator = board.random();
const random = (bytes: Uint8Array): void => void generator.fill(bytes);

const kv = tdbExternalTopology(flash, device, { random, formatIfInvalid: true });
kv.deviceKey.generateRootOfTrust(random);
kv.set("/kv/pin", "1234", { confidential: true, replayProtected: true });
console.log(new TextDecoder().decode(kv.get("/kv/pin")));
generator.close();
