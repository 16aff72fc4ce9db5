import type { Machine } from "@solder-os/sim";
import { Devices, serialPins } from "../sim/devices.js";
import { narrate, say } from "../sim/narration.js";
import { Servers } from "../sim/servers.js";
import { firstDay } from "../sim/story.js";

/** Under `solder run --sim`: wires the devices to the board's model, tells the story, and ends the run. */
export async function attach(machine: Machine): Promise<void> {
  const servers = new Servers(say);
  machine.pauseFor(servers.listen());
  await firstDay({ devices: new Devices(machine, serialPins(machine), servers), servers, narrate });
  process.exit();
}
