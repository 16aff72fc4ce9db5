// Takes, one after another, the images that the test has put in flash just after the slots.
import { board } from "@solder-os/board";
import { lastFault, reset, resetReason } from "@solder-os/board/system";
import { defaultUpdater } from "@solder-os/board/update";

const OFFER_BYTES = 0x2_0000;
const flash = board.flash();
const updater = defaultUpdater();
const { version, lastUpdate } = updater;

async function* readOffer(index: number): AsyncIterable<Uint8Array> {
  const start = flash.firmware().end + index * OFFER_BYTES;
  const bytes = new Uint8Array(1024);
  for (let at = 0; at < 80 * 1024; at += bytes.length) {
    flash.read(start + at, bytes);
    yield bytes;
  }
}

async function take(index: number): Promise<void> {
  try {
    await updater.stage(() => readOffer(index));
  } catch (error) {
    console.log((error as Error).message);
    return;
  }
  reset();
}

console.log(version, resetReason, lastUpdate?.version, lastUpdate?.outcome, lastFault?.split("\n")[0]);
if (version === "3.0.0") throw new Error("a slip");
if (version === "3.0.1") {
  board.watchdog().start(100);
  for (;;);
}
updater.confirm();
const next = [undefined, "2.0.0", "3.0.0", "3.0.1"].indexOf(lastUpdate?.version);
await take(next);
