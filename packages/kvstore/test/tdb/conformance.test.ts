import { NorFlash } from "@solder-os/blockdevice/sim";
import { kvStoreSuite } from "@solder-os/kvstore-port/conformance";
import { TDBStore } from "../../src/index.js";

const geometries = {
  bytes: { size: 4096, eraseSize: 256, programSize: 1 },
  "words that erase to zero": { size: 4096, eraseSize: 128, programSize: 4, erasedValue: 0 },
  "mixed sectors": { eraseSize: [512, 512, 1024, 2048], programSize: 16 },
  "pages of 264 bytes": { size: 264 * 96, eraseSize: 264, programSize: 264 },
  blocks: { size: 65536, eraseSize: 512, programSize: 512, readSize: 512 },
};

for (const [name, geometry] of Object.entries(geometries)) {
  kvStoreSuite(`TDBStore on ${name}`, (body) => {
    const flash = new NorFlash(geometry);
    body(() => new TDBStore(flash));
  });
}
