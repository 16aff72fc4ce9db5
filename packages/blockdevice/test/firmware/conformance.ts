import { FlashBlockDevice } from "@solder-os/blockdevice";
import { board } from "@solder-os/board";
import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";

const flash = board.flash();
const open = () => new FlashBlockDevice(flash, { address: flash.start + flash.size - 8192, size: 8192 });
blockDeviceSuite((body) => body(open(), open));
