// @needs renode
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { ON_LINUX } from "../../../scripts/suite/conditions.js";
import { makeNamespace, WITH_NAMESPACES } from "../../netstack/test/namespace.js";
import { listTargets } from "../src/index.js";
import { RenodeLog } from "../src/renode/log.js";
import { Mark } from "../src/renode/plan.js";
import { findRenode } from "../src/renode/program.js";
import { folderWith, solder } from "./harness.js";
import { BOARDS, sampleSiblings, WITH_RENODE } from "./renode/harness.js";

const [NRF, STM32] = BOARDS;
const TICKER = 'setInterval(() => console.log("tick"), 20);';
const sourceOf = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

/** Runs `main.ts` among these files. The command's home and scratch space are one folder, which must end empty. */
async function run(files, target, flags = [], options = {}) {
  const home = folderWith();
  const cwd = options.cwd ?? folderWith(files);
  const env = { ...process.env, HOME: home, TMPDIR: home, XDG_CONFIG_HOME: home };
  const result = await solder(["run", "main.ts", "-t", target, "--renode", ...flags], {
    cwd,
    env,
    ...options,
  });
  await vi.waitFor(() => expect(processesWith(home)).toEqual([]), 30_000);
  return { ...result, left: readdirSync(home) };
}

/** Those whose environment names this folder. */
function processesWith(folder) {
  if (!existsSync("/proc")) return [];
  return readdirSync("/proc").filter((name) => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/environ`).includes(folder);
    } catch {
      return false;
    }
  });
}

describe("each board", WITH_RENODE, () => {
  test.for([NRF, STM32])("%s has random bytes that Renode's own generator cannot give", async (target) => {
    // The STM32's model never sets the top bit of a word, and the nRF's never gives 255.
    const source = `import { board } from "@solder-os/board";
      const bytes = new Uint8Array(32_768);
      board.random().fill(bytes);
      console.log(new Set(bytes.filter((_, index) => index % 4 === 3)).size);`;
    expect((await run({ "main.ts": source }, target, ["--virtual-time"])).stdout).toBe("256\n");
  });

  test.for(BOARDS)(
    "%s echoes input that came before it listened, and ends by itself",
    async (target, context) => {
      sampleSiblings(context, target);
      const input = `${"0123456789 é ".repeat(400)}\n`;
      const ran = await run({ "main.ts": sourceOf("apps/echo.ts") }, target, [], { input });
      expect(ran).toMatchObject({ status: 0, stdout: `ready\n${input}`, left: [] });
      expect(ran.stderr).not.toContain("renode:");
    },
  );

  test.for(BOARDS)(
    "%s is restarted by software, and by its watchdog, also after a crash",
    async (target, context) => {
      sampleSiblings(context, target);
      // Without the hook at the program's end, the run goes on as a board would.
      const files = { "main.ts": sourceOf("renode/resets.ts"), "main.resc": "cpu RemoveAllHooks" };
      const { status, stdout, stderr } = await run(files, target, ["--virtual-time", "--duration", "1500"]);
      expect(stdout.split("\n").filter((line) => !line.startsWith(" "))).toEqual([
        "power-on false undefined",
        "software false undefined",
        "kicked",
        "watchdog true undefined",
        "Uncaught Error: too hot",
        "watchdog true Uncaught Error: too hot",
        "",
      ]);
      expect([status, stderr]).toEqual([0, expect.stringContaining('| throw new Error("too hot")')]);
    },
  );

  test.for(BOARDS)("%s sleeps for a minute, and keeps Renode's time to 2 ms", async (target, context) => {
    sampleSiblings(context, target);
    const main = `for (const at of [10_000, 20_000, 30_000, 40_000, 50_000, 59_998, 60_002])
      setTimeout(() => console.log(at), at - performance.now());`;
    const { status, stdout } = await run({ "main.ts": main }, target, [
      "--virtual-time",
      "--duration",
      "60001",
    ]);
    expect([status, stdout]).toEqual([0, "10000\n20000\n30000\n40000\n50000\n59998\n"]);
  });

  const WIRING = {
    "nrf52840-dk": ["twi0", "spi2", "gpio1", 12],
    "nrf52-dk": ["twi0", "spi2", "gpio0", 22],
    "nucleo-f429zi": ["i2c1", "spi1", "gpioPortD", 14],
    "nucleo-f446re": ["i2c1", "spi1", "gpioPortB", 6],
  };

  test.for(BOARDS)(
    "%s reads Renode's own sensors by I2C, and its flash chip by SPI",
    async (target, context) => {
      sampleSiblings(context, target);
      const [i2c, spi, port, pin] = WIRING[target];
      const devices = [
        `thermometer: Sensors.SI70xx @ ${i2c} 0x40\n    model: Model.SI7021`,
        `barometer: Sensors.BMP180 @ ${i2c} 0x77`,
        "cells: Memory.MappedMemory\n    size: 0x800000",
        `chip: SPI.Macronix_MX25R @ ${spi}\n    underlyingMemory: cells`,
        `${port}:\n    ${pin} -> chip@0\n`,
      ];
      const asWindowsSaves = (text, encoding) =>
        Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, encoding);
      const files = {
        "main.ts": sourceOf("renode/devices.ts"),
        [`main.${target}.repl`]: asWindowsSaves(devices.join("\n"), "utf8"),
        "main.resc": asWindowsSaves(`# Warm\n${i2c}.thermometer Temperature 23.5\n`, "utf16le"),
      };
      const { status, stdout, stderr } = await run(files, target, ["--virtual-time"]);
      expect([stdout, status], stderr).toEqual(["23.5\n27,203,251,203,198 false\n8388608 0 true\n", 0]);
    },
  );
});

describe("solder run --renode", WITH_RENODE, () => {
  test("ends with 1 after a crash, gives its line, and names an address that has no model", async () => {
    const main = `import { board } from "@solder-os/board";
      for (let turn = 0; turn < 100; turn++) board.chip().bus.read32(0x5000_0000);
      throw new Error("too hot");`;
    const name = `it's "an" app; $x`;
    const folder = folderWith({ [`${name}/main.ts`]: main, [`${name}/main.resc`]: "" });
    const { status, stdout, stderr } = await run({}, STM32, [], { cwd: join(folder, name) });
    expect([status, stdout], stderr).toEqual([1, expect.stringMatching(/^Uncaught Error: too hot\n/)]);
    expect(stderr).toContain("at main (main.ts:3)");
    expect(stderr.match(/^renode: .*/gm)).toEqual([expect.stringContaining("peripheral at 0x50000000")]);
  });

  test.each([
    ["main.resc", "cpu PerformanceInMips 50\nnothing AtAll", "No such command or device: nothing"],
    ["main.repl", "sensor: Sensors.Nothing @ twi0 1", "Sensors.Nothing"],
  ])("reports an error in %s, and runs nothing", async (name, text, message) => {
    const { status, stdout, stderr } = await run({ "main.ts": TICKER, [name]: text }, NRF);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(new RegExp(`Renode failed at .*${name}\\n.*${message}`, "s"));
  });

  test.each([
    ["SIGINT", (child) => child.kill("SIGINT"), { status: 130, left: [] }],
    ["a closed pipe", (child) => child.stdout.destroy(), { status: 141, left: [] }],
    ["SIGKILL", (child) => child.kill("SIGKILL"), { status: null }],
  ])("leaves no process after %s", ON_LINUX, async (_name, stop, expected) => {
    let hasStopped = false;
    const onOutput = (_output, child) => {
      if (!hasStopped) stop(child);
      hasStopped = true;
    };
    expect(await run({ "main.ts": TICKER }, NRF, [], { onOutput })).toMatchObject(expected);
  });

  test("with --watch, starts again when a script appears beside the app", async () => {
    const main = `import { board } from "@solder-os/board";
      console.log(board.chip().bus.read32(0x1000_1080));
      setInterval(() => {}, 1000);`;
    const cwd = folderWith({ "main.ts": main });
    const onOutput = (output, child) => {
      if (output === "4294967295\n") writeFileSync(join(cwd, "main.resc"), "uicr WriteDoubleWord 0x80 7");
      if (output.endsWith("\n7\n")) child.kill("SIGTERM");
    };
    const ran = await run({}, NRF, ["--watch"], { cwd, onOutput });
    expect(ran).toMatchObject({ status: 143, stdout: "4294967295\n7\n", left: [] });
  });

  test("lets no file make Renode download", WITH_NAMESPACES, async ({ onTestFinished }) => {
    const namespace = await makeNamespace();
    onTestFinished(namespace.stop);
    const listen = 'require("http").createServer((_, reply) => reply.end(console.error("asked"))).listen(80)';
    const server = namespace.start(
      process.execPath,
      "-e",
      `${listen}.on("listening", () => console.error("up"))`,
    );
    await vi.waitFor(() => expect(server.log).toBe("up\n"), 30_000);
    const cwd = folderWith({ "main.ts": "", "main.resc": "sysbus ApplySVD @http://127.0.0.1/chip.svd" });
    const command = [
      process.execPath,
      join(import.meta.dirname, "../bin/solder.js"),
      "run",
      join(cwd, "main.ts"),
    ];
    const settings = [`SOLDER_RENODE=${findRenode().command}`];
    const solderRun = namespace.start("env", ...settings, ...command, "-t", NRF, "--renode");
    await solderRun.ended;
    expect([solderRun.exitCode, server.log]).toEqual([1, "up\n"]);
    expect(solderRun.log).toMatch(/Renode failed at .*main\.resc.*does not let Renode download/s);
  });
});

test("solder test --renode runs each file on the board's image, with its devices", WITH_RENODE, async () => {
  const cwd = folderWith({
    "package.json": {},
    "test/bus.test.ts": `import { board } from "@solder-os/board";
      import { I2c } from "@solder-os/drivers";
      import { assertElements, test } from "@solder-os/testing";
      const i2c = new I2c(board.i2c({ scl: "D15", sda: "D14" }));
      test("finds the barometer", () => assertElements(i2c.scan(), [0x77]));
      test("finds another", () => assertElements(i2c.scan(), [0x76]));`,
    [`test/bus.test.${NRF}.repl`]: "barometer: Sensors.BMP180 @ twi0 0x77",
    [`test/bus.test.${STM32}.repl`]: "barometer: Sensors.BMP180 @ i2c1 0x77",
  });
  const flags = ["--renode", "-j", "1", "--timeout", "200", "--json", "report.json"];
  const { status, stdout } = await solder(["test", "-t", `${NRF},${STM32}`, ...flags], { cwd });
  const { results } = JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"));
  const outcomes = results.map(({ cases }) => cases.map(({ outcome }) => outcome).join());
  expect([status, outcomes], stdout).toEqual([1, ["passed,failed", "passed,failed"]]);
});

describe("without Renode", () => {
  test("the platforms name no URL, and lie in a folder that their packages ship", () => {
    const targets = listTargets().filter(({ renode }) => renode);
    expect(targets.map(({ name }) => name)).toEqual(expect.arrayContaining(BOARDS));
    const folders = targets.flatMap(({ renode }) => renode.files.map(dirname));
    for (const folder of new Set([...folders, join(import.meta.dirname, "../renode")])) {
      expect(JSON.parse(readFileSync(join(folder, "../package.json"), "utf8")).files).toContain("renode");
      for (const name of readdirSync(folder))
        expect(readFileSync(join(folder, name), "utf8"), name).not.toMatch(/:\/\/|using "(?!\.\/)/);
    }
  });

  test("a board inherits its platform, and solder targets shows that", async () => {
    const targets = {
      mine: { inherits: NRF, renode: { console: "uart1" } },
      bare: { inherits: NRF, renode: null },
    };
    const cwd = folderWith({ "solder.json": { targets } });
    const named = (name) => listTargets(cwd).find((target) => target.name === name);
    expect(named("mine").renode).toEqual({ files: named(NRF).renode.files, console: "uart1" });
    const { stdout } = await solder(["targets"], { cwd });
    expect([/^mine .* Renode, model/m.test(stdout), /^bare .* KiB +model/m.test(stdout)]).toEqual([
      true,
      true,
    ]);
  });

  test.each([
    [
      "run main.ts -t microbit --renode",
      /microbit has no platform for Renode\. These have one: .*nrf52840-dk/,
    ],
    ["test --renode", /node has no platform for Renode/],
    ["run main.ts -t nrf52-dk --renode", /Renode was not found at .*nowhere.*\n +micromamba create/],
    ["test -t nrf52-dk --renode", /Renode was not found/],
    ["run main.ts -t nrf52-dk --renode --trace a.vcd", /'--renode' cannot be used with/],
    ["run main.ts -t nrf52-dk", /Or add --renode/],
    ["doctor", /^optional +renode .*To get renode:\n +micromamba create/ms],
  ])("solder %s says what to do", async (line, message) => {
    const cwd = folderWith({ "main.ts": "", "test/a.test.ts": "" });
    const env = { ...process.env, SOLDER_RENODE: "nowhere" };
    const { stdout, stderr } = await solder(line.split(" "), { cwd, env });
    expect(stdout + stderr).toMatch(message);
  });

  test("the log drops Renode's greeting, repeated warnings and control codes", () => {
    const log = new RenodeLog();
    const warning = "12:00:00.0001 [WARNING] sysbus: no model";
    const lines = [
      "Renode, version 1",
      Mark.loading,
      "\x1b[31m0x07\x00",
      Mark.running,
      warning,
      `${warning} (9)`,
    ];
    for (const line of [...lines, "(board) quit"]) log.take(line);
    expect(`${log.output.read()}`).toBe("renode: 0x07\ufffd\nrenode: [WARNING] sysbus: no model\n");
  });
});
