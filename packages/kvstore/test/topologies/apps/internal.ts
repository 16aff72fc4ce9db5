import { board } from "@solder-os/board";
import { tdbInternalTopology } from "@solder-os/kvstore";

const AIRCR = 0xe000_ed0c;
const SYSTEM_RESET = 0x05fa_0004;

const flash = board.flash();
const kv = tdbInternalTopology(flash, { internalBaseAddress: "end-of-flash", formatIfInvalid: true });
const boots = (kv.get("/kv/boots")?.[0] ?? 0) + 1;
kv.set("/kv/boots", Uint8Array.of(boots));
for (let round = 0; round < 10; round++) kv.set("filler", `${boots} ${round} `.repeat(20));
console.log(`boot ${boots}: ${[...kv.keys("/kv/")].sort().join(" ")}`);
if (boots < 3) board.chip().bus.write32(AIRCR, SYSTEM_RESET);

const { end } = flash.firmware();
console.log(`the firmware ends at ${end}`);
const lastPage = (end - 1) & -1024;
for (const internalBaseAddress of [lastPage, lastPage + 1024]) {
  try {
    tdbInternalTopology(flash, { internalBaseAddress, internalSize: 2048, formatIfInvalid: true }).set(
      "a",
      "1",
    );
    console.log("opened");
  } catch (error) {
    console.log(`${error}`);
  }
}
