// What `npm start` shows. It runs from the repository's root, once the firmware is built.

import { narrate, say } from "../sim/narration.js";
import { Servers } from "../sim/servers.js";
import { afterPowerCut, firstDay } from "../sim/story.js";
import { EmulatedNode } from "./emulated-node.js";

const image = "examples/sensor-node/build/firmware.elf";
const servers = new Servers(say);
await servers.listen();
const node = new EmulatedNode({ image, servers, onLine: (line) => say("node", line) });

await node.powerFor((devices) => firstDay({ devices, servers, narrate }));
narrate("The power fails: QEMU is killed, and started anew");
await node.powerFor((devices) => afterPowerCut({ devices, servers, narrate }));
servers.close();
