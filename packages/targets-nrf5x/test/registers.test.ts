import { beforeAll, describe, expect, test } from "vitest";
import { onlyIf, WITH_REFERENCE } from "../../../scripts/suite/conditions.js";
import { readSvd } from "../../targets-cortex-m/test/svd.js";
import manifest from "../solder.json";
import { NRF51822, NRF52832, NRF52840 } from "../src/boards/chips.js";
import { interruptBitOf, interruptOf } from "../src/drivers/peripheral.js";
import * as common from "../src/registers/common.js";
import * as nrf51 from "../src/registers/nrf51.js";
import * as nrf52 from "../src/registers/nrf52.js";
import * as nrf52840 from "../src/registers/nrf52840.js";
import * as radio from "../src/registers/radio.js";
import { start } from "./boards.js";

const chips = [
  { file: "nrf51", target: "nrf51822-qfaa", board: "microbit", chip: NRF51822, modules: [common, nrf51] },
  { file: "nrf52", target: "nrf52832-qfaa", board: "nrf52-dk", chip: NRF52832, modules: [common, nrf52] },
  {
    file: "nrf52840",
    target: "nrf52840-qiaa",
    board: "nrf52840-dk",
    chip: NRF52840,
    modules: [common, nrf52, nrf52840, radio],
  },
];

const sharedTables = { ...common };
const NRF51_NAMES = {
  RXD_PTR: "RXDPTR",
  TXD_PTR: "TXDPTR",
  RXD_MAXCNT: "MAXRX",
  TXD_MAXCNT: "MAXTX",
  RXD_AMOUNT: "AMOUNTRX",
  TXD_AMOUNT: "AMOUNTTX",
};
const NUMBERED = ["TIMER", "RTC", "UART", "UARTE", "SPI", "SPIM", "TWI", "TWIM", "TWIS", "PWM"];

describe.each(chips)(
  "Nordic's SVD of the $file",
  WITH_REFERENCE,
  ({ file, target, board, chip, modules }) => {
    const isNrf51 = file === "nrf51";
    const tables = modules.flatMap((module) => Object.entries(module));
    let svd = {};
    beforeAll(() => {
      svd = readSvd(file);
    });

    function peripheral(kind) {
      if (kind === "GPIO" || kind === "P0") return svd.peripheral(isNrf51 ? "GPIO" : "P0");
      if (kind === "SPIS") return svd.peripheral("SPIS1");
      return svd.peripheral(NUMBERED.includes(kind) ? `${kind}0` : kind);
    }

    function lookUp(table, key) {
      if (table === "BASE") return peripheral(key).base;
      const [kind, ...words] = table.split("_");
      const { offsets, fields } = peripheral(kind === "ANY" ? "TWI" : kind);
      const register = words.join("_");
      if (register) return (fields[register] ?? fields[`${register}0`])[key];
      // The plain peripherals spell PSEL_SCK as PSELSCK in some of the files.
      return offsets[key] ?? offsets[key.replace("PSEL_", "PSEL")] ?? offsets[NRF51_NAMES[key]];
    }

    test("has every address, offset and field of the tables", () => {
      const fill = ([table, values]) => [
        table,
        Object.fromEntries(Object.keys(values).map((key) => [key, lookUp(table, key)])),
      ];
      expect(tables).toEqual(tables.map(fill));
    });

    test("numbers each interrupt after its peripheral's address", () => {
      const bases = tables
        .filter(([table]) => table === "BASE")
        .flatMap(([, values]) => Object.entries(values));
      for (const [name, base] of bases.filter(
        ([name]) => !["NVMC", "PPI", "P0", "P1", "UICR", "APPROTECT"].includes(name),
      )) {
        const [, number] = Object.entries(svd.interrupts).find(([each]) => each.split("_").includes(name));
        expect(interruptOf(base), name).toBe(number);
      }
      expect(manifest.targets[target].interruptCount).toBe(Math.max(...Object.values(svd.interrupts)) + 1);
    });

    test("places each event's interrupt bit, and the registers that all peripherals share, as the drivers assume", () => {
      for (const [kind] of tables.filter(
        ([table]) => !/_|BASE|ANY|FICR|NVMC|PPI|UICR|APPROTECT|GPIO$/.test(table),
      )) {
        const { offsets, fields } = peripheral(kind);
        for (const [name, offset] of Object.entries(common.ANY))
          expect(offsets[name] ?? offset, kind).toBe(offset);
        for (const [name, offset] of Object.entries(offsets).filter(([name]) =>
          /^EVENTS_[A-Z]+\d?$/.test(name),
        )) {
          const bit = fields.INTENSET[name.slice("EVENTS_".length)];
          if (bit !== undefined) expect(interruptBitOf(offset) >>> 0, `${kind} ${name}`).toBe(bit);
        }
      }
    });

    test("spaces and counts arrays as the drivers do", () => {
      const last = chip.gpioteChannels - 1;
      const arrays = [
        ["GPIO", "PIN_CNF", 31],
        ["GPIOTE", "CONFIG", last],
        ["GPIOTE", "TASKS_OUT", last],
        ["GPIOTE", "EVENTS_IN", last],
        ["TIMER", "CC", 3],
        ["TIMER", "TASKS_CAPTURE", 3],
        ["TIMER", "EVENTS_COMPARE", 3],
      ];
      for (const [kind, name, index] of arrays) {
        expect(peripheral(kind).offsets[`${name}${index}`], name).toBe(
          sharedTables[kind][`${name}0`] + index * 4,
        );
      }
      const { RXD_MAXCNT, MAXRX } = peripheral("SPIS").fields;
      expect(chip.dmaLimit).toBe(RXD_MAXCNT?.MAXCNT ?? MAXRX.MAXRX);
    });

    test(
      "gives the EasyDMA peripherals the addresses and registers of their plain twins",
      onlyIf(!isNrf51, "a chip with EasyDMA"),
      () => {
        for (const [plain, dma] of [
          ["UART", "UARTE"],
          ["SPI", "SPIM"],
          ["TWI", "TWIM"],
        ]) {
          const { base, offsets, fields } = peripheral(dma);
          const own = /^(RXD|TXD|EVENTS_(READY|RXDREADY|TXDSENT))$/;
          const shared = Object.entries(sharedTables[plain]).filter(([name]) => !own.test(name));
          expect(offsets).toMatchObject(Object.fromEntries(shared));
          expect(fields.CONFIG ?? {}).toMatchObject(sharedTables[`${plain}_CONFIG`] ?? {});
          expect([base, fields.TXD_MAXCNT.MAXCNT]).toEqual([peripheral(plain).base, chip.dmaLimit]);
        }
      },
    );

    test("lists baud settings close to those that the driver works out", () => {
      const { BAUDRATE: _mask, ...settings } = peripheral(isNrf51 ? "UART" : "UARTE").fields.BAUDRATE;
      const { machine, board: started } = start(board);
      expect(Object.keys(settings)).toHaveLength(18);
      for (const [name, setting] of Object.entries(settings)) {
        started.console.configure(Number(name.replace("BAUDRATE_Baud", "").replace("M", "e6")));
        const error = machine.bus.read32(common.BASE.UART0 + common.UART.BAUDRATE) / setting - 1;
        expect(Math.abs(error), name).toBeLessThan(0.002);
      }
    });
  },
);
