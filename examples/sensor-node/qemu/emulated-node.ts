import { createInterface } from "node:readline";
import { NorFlash } from "@solder-os/blockdevice/sim";
import { Machine } from "@solder-os/sim";
import { Devices } from "../sim/devices.js";
import type { Servers } from "../sim/servers.js";
import { PINS } from "../src/hardware.js";
import { Bridge } from "./bridge.js";
import { startEmulator } from "./emulator.js";
import { Peripherals } from "./peripherals.js";
import { FLASH } from "./protocol.js";

export interface EmulatedNodeOptions {
  /** The path of the firmware for the target qemu-sensor-node. */
  readonly image: string;
  readonly servers: Servers;
  /** Gets each line of the console. */
  readonly onLine: (line: string) => void;
  readonly emulatorArguments?: readonly string[];
}

/** The firmware in QEMU, with its devices on the host. Only the flash outlasts a power cut. */
export class EmulatedNode {
  readonly flash = new NorFlash(FLASH);
  readonly #options: EmulatedNodeOptions;

  constructor(options: EmulatedNodeOptions) {
    this.#options = options;
  }

  /** Starts QEMU, plays the scene on virtual time, and then kills QEMU with no warning. */
  async powerFor(scene: (devices: Devices, machine: Machine) => Promise<void>): Promise<void> {
    const { image, servers, onLine, emulatorArguments = [] } = this.#options;
    const emulator = await startEmulator(image, emulatorArguments);
    createInterface({ input: emulator.console })
      .on("line", onLine)
      .on("error", () => {});

    // The machine lends its wires and its time. Its own core has no program.
    const machine = new Machine({ pins: Object.values(PINS), interruptCount: 0, clockHz: () => 1 });
    const bridge = new Bridge(machine, emulator, new Peripherals(machine, this.flash));
    const devices = new Devices(machine, bridge, servers);
    try {
      await machine.run(() => scene(devices, machine), { limitMs: Infinity });
    } finally {
      emulator.process.kill("SIGKILL");
      devices.close();
      await emulator.ended.catch(() => {});
    }
  }
}
