import { HeapBlockDevice } from "@solder-os/blockdevice";
import { formatFat, formatLittlefs, mount } from "@solder-os/filesystem";
import { fileSystemSuite } from "@solder-os/kvstore-port/conformance";

const device = new HeapBlockDevice({ size: 32 * 1024, eraseSize: 512, programSize: 8 });

for (const isFat of [false, true]) {
  fileSystemSuite((body) => {
    if (isFat) formatFat(device);
    else formatLittlefs(device);
    body(mount(device), () => mount(device));
  });
}
