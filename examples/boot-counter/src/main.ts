import { board } from "@solder-os/board";
import { tdbInternalTopology } from "@solder-os/kvstore";

// The last two sectors stay put when the app grows.
// They may hold what earlier firmware left, and QEMU starts them as zeros.
const kv = tdbInternalTopology(board.flash(), { internalBaseAddress: "end-of-flash", formatIfInvalid: true });

const stored = kv.get("/kv/boots");
const boots = stored === undefined ? 1 : new DataView(stored.buffer).getUint32(0, true) + 1;
const bytes = new Uint8Array(4);
new DataView(bytes.buffer).setUint32(0, boots, true);
kv.set("/kv/boots", bytes);

console.log(`Boot number ${boots}`);
