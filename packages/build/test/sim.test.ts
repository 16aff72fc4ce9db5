import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const model = fileURLToPath(new URL("apps/model.ts", import.meta.url));
const targets = {
  modelled: { inherits: "qemu-stm32f405", model, emulator: null },
  bare: { inherits: "qemu-stm32f405", model: null },
};

async function run(source, target, ...flags) {
  const cwd = folderWith({ "solder.json": { targets }, "main.ts": source });
  return { cwd, ...(await solder(["run", "main.ts", "--target", target, ...flags], { cwd })) };
}

test("runs the board's own drivers on virtual time, and traces the pins", async () => {
  const source =
    "await new Promise((done) => setTimeout(done, 600_000)); console.log(Math.floor(performance.now()));";
  const { cwd, ...result } = await run(source, "modelled", "--sim", "--trace", "out.vcd");
  expect(result).toEqual({ status: 0, stdout: "600000\n", stderr: "" });
  expect(readFileSync(join(cwd, "out.vcd"), "utf8")).toMatch(/w0 TX .*#6000000\d{5}\n0w0/s);
});

test("attaches the devices of main.sim.ts", async () => {
  const cwd = folderWith({
    "main.ts":
      'import { board } from "@solder-os/board"; const pin = board.pin("D7"); pin.configureInput("up"); console.log(pin.read());',
    "main.sim.ts": 'export const attach = (machine) => machine.pin("D7").stick(false);',
  });
  const result = await solder(["run", "main.ts", "--target", "nrf52-dk", "--sim"], { cwd });
  expect(result).toEqual({ status: 0, stdout: "false\n", stderr: "" });
});

test("a board of one's own prints on the model that it inherits, whatever the pins of its console", async () => {
  const cwd = folderWith({
    "solder.json": { targets: { own: { inherits: "nrf52840-dk", module: "./board.ts" } } },
    "board.ts": `
      import { bus, processor } from "@solder-os/targets-cortex-m/native";
      import { Nrf52840Board } from "@solder-os/targets-nrf5x";
      class Own extends Nrf52840Board {
        name = "own";
        get pinMap() { return { count: 48, labels: [], reserved: [0, 1, 18] }; }
        get hasLowFrequencyCrystal() { return true; }
      }
      export const board = new Own(bus, processor, { tx: 43, rx: 44 });`,
    "main.ts": 'import { board } from "@solder-os/board"; console.log(board.name);',
  });
  const result = await solder(["run", "main.ts", "--target", "own", "--sim"], { cwd });
  expect(result).toEqual({ status: 0, stdout: "own\n", stderr: "" });
});

test("crypto.getRandomValues draws on the board, and so follows the seed", async () => {
  const source = "console.log(crypto.getRandomValues(new Uint32Array(2)).join());";
  const [first, again, other] = await Promise.all(
    ["1", "1", "2"].map((seed) => run(source, "nrf52-dk", "--seed", seed)),
  );
  expect(first.stdout).toMatch(/^\d+,\d+\n$/);
  expect([again.stdout === first.stdout, other.stdout === first.stdout]).toEqual([true, false]);
});

test("stops after the duration", async () => {
  const result = await run('setInterval(() => console.log("tick"), 100);', "modelled", "--duration", "250");
  expect(result).toMatchObject({ status: 0, stdout: "tick\ntick\n" });
});

test.each([
  ['setTimeout(() => { throw new Error("oops"); }, 5);', "modelled", ["--sim"], "oops"],
  ["", "modelled", [], "add --sim"],
  ["", "bare", ["--sim"], "bare has no model"],
  ["", "modelled", ["--trace", "main.ts"], "must end in .vcd"],
])("fails with a reason: %s %s %j", async (source, target, flags, reason) => {
  expect(await run(source, target, ...flags)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  });
});
