import { I2cPeer } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import * as nrf from "../../targets-nrf5x/src/sim/nrf52-dk.js";
import * as stm32 from "../../targets-stm32/src/sim/nucleo-f446re.js";
import { I2cSlave } from "../src/index.js";

const PINS = { scl: "D15", sda: "D14" };

describe.each([
  { name: "nucleo-f446re", ...stm32 },
  { name: "nrf52-dk", ...nrf },
])("I2cSlave on $name", ({ createModel, createBoard }) => {
  function onBus(body) {
    const machine = createModel();
    return machine.run(() => {
      const board = createBoard(machine.bus, machine.core);
      const lines = { scl: machine.pin(PINS.scl), sda: machine.pin(PINS.sda) };
      const open = (address = 0x50) => new I2cSlave(board.i2cSlave(PINS), address, board);
      return body({ open, master: new I2cPeer(machine.time, lines, 400_000), machine, lines });
    });
  }

  test("serves registers to a master at 400 kHz", () =>
    onBus(async ({ open, master }) => {
      const slave = open();
      const registers = Uint8Array.of(10, 11, 12, 13);
      const buffer = new Uint8Array(4);
      expect(slave.tryReceive()).toBeUndefined();
      master.start(0x50, [1, 99], 0);
      master.start(0x50, [1], 2);
      const counts = [];
      for (let message = 0; message < 3; message++) {
        if ((await slave.receive()) === "readAddressed") {
          counts.push(await slave.write(registers.subarray(buffer[0])));
        } else {
          counts.push(await slave.read(buffer));
          registers.set(buffer.subarray(1, counts.at(-1)), buffer[0]);
        }
      }
      await expect(slave.receive({ timeout: 50 })).rejects.toMatchObject({ code: "TIMEOUT" });
      expect(counts).toEqual([2, 1, 2]);
      expect(master.log.join(" ")).toBe("W80 stop W80 R80 99 12 stop");
    }));

  test("gives the array back when a read times out", () =>
    onBus(async ({ open, master, machine }) => {
      const slave = open();
      const buffer = new Uint8Array(200);
      master.start(0x50, Array(200).fill(7), 0);
      await slave.receive();
      await expect(slave.read(buffer, { timeout: 1 })).rejects.toMatchObject({ code: "TIMEOUT" });
      buffer.fill(0);
      machine.advance(10e6);
      expect(buffer.includes(7)).toBe(false);
      expect(master.log).toEqual(["W80", "refused", "stop"]);
    }));

  test("names what is wrong, and frees its pins", () =>
    onBus(async ({ open, master }) => {
      expect(() => open(0xa0)).toThrow(
        "without its read bit, must be a whole number from 8 to 119, but got 160",
      );
      const slave = open();
      await expect(slave.read(new Uint8Array(1))).rejects.toThrow("await receive() first");
      master.start(0x50, undefined, 1);
      await slave.receive();
      await expect(slave.read(new Uint8Array(1))).rejects.toThrow("the request is readAddressed");
      await expect(slave.write([1])).rejects.toThrow("must be a Uint8Array");
    }));

  test("settles the pending call at stop and at close", () =>
    onBus(async ({ open, master, lines }) => {
      const slave = open();
      const stopped = slave.receive();
      slave.stop();
      await expect(stopped).rejects.toMatchObject({ code: "ABORTED" });
      master.start(0x50, undefined, 1);
      await slave.receive();
      const closed = slave.write(Uint8Array.of(0));
      slave.close();
      await expect(closed).rejects.toMatchObject({ code: "CLOSED" });
      await expect(slave.receive()).rejects.toMatchObject({ code: "CLOSED" });
      expect(lines.sda.level).toBe(true);
    }));
});
