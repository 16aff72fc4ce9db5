import { followI2c, type I2cDevice } from "@solder-os/sim";
import { TWIS, TWIS_CONFIG, TWIS_ENABLE } from "../registers/nrf52.js";
import type { ChipModel } from "./chip.js";
import type { PeripheralModel } from "./peripheral.js";

const SLAVE = TWIS_ENABLE.ENABLE_Enabled;

/** TWIS, without its shortcuts, its SUSPEND task and its reports of errors. */
export function addTwiSlave(chip: ChipModel, twis: PeripheralModel): void {
  const scl = chip.gpio.signal(`${twis.name}_SCL`, "open-drain");
  const sda = chip.gpio.signal(`${twis.name}_SDA`, "open-drain");
  /** The tasks that have prepared an array, which the next message of their direction takes. */
  const prepared = new Set<number>();
  let message: { isRead: boolean; bytes?: Uint8Array; count: number } | undefined;
  let detach: (() => void) | undefined;

  function endMessage(): void {
    if (message?.bytes)
      twis.set(
        message.isRead ? TWIS.TXD_AMOUNT : TWIS.RXD_AMOUNT,
        Math.min(message.count, message.bytes.length),
      );
    message = undefined;
  }
  function stop(): void {
    endMessage();
    prepared.clear();
    twis.raise(TWIS.EVENTS_STOPPED);
  }
  const device: I2cDevice = {
    start(address, isRead) {
      const match = [TWIS.ADDRESS0, TWIS.ADDRESS1].findIndex(
        (offset, index) =>
          twis.has(TWIS.CONFIG, TWIS_CONFIG.ADDRESS0 << index) && twis.get(offset) === address,
      );
      if (match < 0) return false;
      endMessage();
      message = { isRead, count: 0 };
      twis.set(TWIS.MATCH, match);
      twis.raise(isRead ? TWIS.EVENTS_READ : TWIS.EVENTS_WRITE);
      return true;
    },
    isReady() {
      if (message === undefined || message.bytes) return true;
      if (!prepared.delete(message.isRead ? TWIS.TASKS_PREPARETX : TWIS.TASKS_PREPARERX)) return false;
      message.bytes = message.isRead
        ? twis.dma(TWIS.TXD_PTR, TWIS.TXD_MAXCNT)
        : twis.dma(TWIS.RXD_PTR, TWIS.RXD_MAXCNT);
      return true;
    },
    write(byte) {
      if (message?.bytes === undefined || message.count === message.bytes.length) return false;
      message.bytes[message.count++] = byte;
      return true;
    },
    read: () => message?.bytes?.[message.count++] ?? twis.get(TWIS.ORC),
    stop() {
      if (message) stop();
    },
  };
  function follow(): void {
    detach?.();
    detach = followI2c(chip.machine.time, { scl, sda }, device, twis.name);
  }

  chip.addFastLoad("I2C", chip.currents.i2c, () => message !== undefined);
  twis.set(TWIS.CONFIG, TWIS_CONFIG.ADDRESS0);
  twis.limit(TWIS.ADDRESS1, 0x7f);
  twis.readOnly(TWIS.MATCH);
  twis.onEnable(
    [SLAVE],
    () => {
      scl.attach(twis.get(TWIS.PSEL_SCL));
      sda.attach(twis.get(TWIS.PSEL_SDA));
      follow();
    },
    () => {
      detach?.();
      message = undefined;
      scl.detach();
      sda.detach();
    },
  );
  for (const task of [TWIS.TASKS_PREPARERX, TWIS.TASKS_PREPARETX])
    twis.onTask(task, () => prepared.add(task), SLAVE);
  twis.onTask(
    TWIS.TASKS_STOP,
    () => {
      follow();
      stop();
    },
    SLAVE,
  );
}
