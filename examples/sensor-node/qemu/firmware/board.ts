// The board of the target qemu-sensor-node. The core, its interrupts and the serial ports are QEMU's STM32F405.

import {
  BaseBoard,
  type Board,
  type Closeable,
  type FlashPort,
  type I2cPort,
  type LedWiring,
  type Peripheral,
  type Pin,
  type PinInterrupt,
  type RandomPort,
  type SerialPort,
} from "@solder-os/hal";
import { processor } from "@solder-os/targets-cortex-m/native";
import { board as stm32 } from "@solder-os/targets-stm32/qemu-stm32f405";
import { CountedSerial } from "./counted-serial.js";
import { Host } from "./host.js";
import { HostPin, hostFlash, hostI2c, hostRandom } from "./ports.js";
import { createSystem } from "./system.js";

const PERIPHERALS: readonly Peripheral[] = ["serial", "i2c", "pinInterrupt", "flash", "random"];

const { interrupts } = stm32.chip();
const console = new CountedSerial(stm32.console);
const modem = new CountedSerial(stm32.serial({ tx: "PA2", rx: "PA3" }));
const host = new Host(stm32, { tx: "PB10", rx: "PB11" });
const pin = new HostPin(host);
const system = createSystem({ host, interrupts, console, modem, pin });
processor.install(system);

/** It has one of each peripheral, whichever pins are asked for. */
class QemuSensorNode extends BaseBoard {
  readonly name = "qemu-sensor-node";
  readonly clock = system.clock;
  readonly dispatcher = system.dispatcher;
  readonly console = console;

  get led(): LedWiring {
    return stm32.led;
  }

  pin(name: string): Pin {
    return stm32.pin(name);
  }

  override has(peripheral: Peripheral): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override serial(): SerialPort & Closeable {
    return modem;
  }

  override i2c(): I2cPort {
    return hostI2c(host);
  }

  override pinInterrupt(): PinInterrupt {
    return pin;
  }

  override flash(): FlashPort {
    return hostFlash(host);
  }

  override random(): RandomPort {
    return hostRandom(host);
  }
}

export const board: Board = new QemuSensorNode();
