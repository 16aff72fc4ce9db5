import { attachI2cTarget } from "@solder-os/sim";
import { createBoard, createModel } from "@solder-os/targets-nrf5x/sim/nrf52-dk";
import { expect, test } from "vitest";
import { monitor } from "../src/monitor.js";

/** Runs the app until it has reported three times. The sensor gives one temperature at each reading. */
async function readings(sensorAddress, temperatures) {
  const machine = createModel();
  const board = createBoard(machine.bus, machine.core);
  let bytes = [];
  attachI2cTarget(
    machine.time,
    { scl: machine.pin("D15"), sda: machine.pin("D14") },
    {
      start(address, reading) {
        if (reading) bytes = [temperatures.shift() & 0xff, 0];
        return address === sensorAddress;
      },
      write: () => true,
      read: () => bytes.shift(),
    },
  );
  const reports = [];
  const stopper = new AbortController();
  function report(line) {
    reports.push({ line, lit: !machine.pin("LED1").level, second: Math.round(machine.time.nowNs / 1e9) });
    if (reports.length === 3) stopper.abort(new Error("enough"));
  }
  await expect(machine.run(() => monitor(board, report, stopper.signal))).rejects.toThrow("enough");
  return reports;
}

test("reports every second, and lights the LED while it is hot", async () => {
  expect(await readings(0x48, [21, 30, -5])).toEqual([
    { line: "21 °C", lit: false, second: 0 },
    { line: "30 °C", lit: true, second: 1 },
    { line: "-5 °C", lit: false, second: 2 },
  ]);
});

test("goes on when the sensor is missing", async () => {
  for (const { line } of await readings(0x49, [])) expect(line).toContain("0x48");
});
