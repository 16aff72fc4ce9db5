// @needs mbedtls renode
import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { norChips } from "@solder-os/blockdevice/sim";
import { createVerifier, describeImage, signImage, verifyImage } from "@solder-os/update/node";
import MemoryMap from "nrf-intel-hex";
import { describe, expect, test } from "vitest";
import { ON_POSIX } from "../../../scripts/suite/conditions.js";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build, run } from "../src/index.js";
import { folderWith, solder } from "./harness.js";
import { WITH_RENODE } from "./renode/harness.js";

const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const NRF = "nrf52840-dk";
const UPDATING = readFileSync(new URL("apps/updating.ts", import.meta.url), "utf8");
const OWN_CODE = ["packages/update/src", "packages/board/src/slots.ts"];
const SPI_FLASH = `import { SpiNorBlockDevice } from "@solder-os/blockdevice";
  import { board } from "@solder-os/board";
  export const openFlash = () =>
    new SpiNorBlockDevice(board.spi({ sclk: "D13", mosi: "D11", miso: "D12" }), { select: board.pin("D10") });`;
const GPIO_FLASH = `import { GpioNorBlockDevice } from "@solder-os/blockdevice";
  import { board } from "@solder-os/board";
  export const openFlash = () =>
    new GpioNorBlockDevice({
      sclk: board.pin("D13"), mosi: board.pin("D11"), miso: board.pin("D12"), select: board.pin("D10"),
      io2: board.pin("D9"), io3: board.pin("D8"), clock: board.clock,
    });`;
const FLASH_MODULES = { "spi.ts": SPI_FLASH, "gpio.ts": GPIO_FLASH };
const EXTERNAL = {
  externalFlash: "spi.ts",
  bootloaderFlash: "gpio.ts",
  externalAddress: "1M",
  externalSize: "1M",
};

function appWith(main, section = {}, files = {}, more = {}) {
  return folderWith({
    "main.ts": main,
    "key.pem": privateKey.export({ type: "sec1", format: "pem" }),
    "public.pem": publicKey.export({ type: "spki", format: "pem" }),
    "solder.json": { update: { key: "key.pem", version: "1.0.0", ...section }, ...more },
    ...FLASH_MODULES,
    ...files,
  });
}

const buildIn = (folder, target = NRF) =>
  build({ entry: join(folder, "main.ts"), target, out: join(folder, "out") });
const outputOf = (app, name) => readFileSync(join(dirname(app.file), name));
const runIn = (cwd, target, ...flags) =>
  solder(["run", "main.ts", "-t", target, "--no-check", ...flags], { cwd });

function filesUnder(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile());
}

describe("a build", () => {
  test("writes a signed update, and a factory image that holds it behind the bootloader and a blank journal", async () => {
    const app = await buildIn(appWith('console.log("hello");', { version: "1.2.3+4", securityCounter: 7 }));
    const { areas, file, bootloaderBytes } = app.update;
    const image = readFileSync(file);
    verifyImage(image, createVerifier(publicKey));
    expect(describeImage(image)).toMatchObject({ version: "1.2.3+4", securityCounter: 7, board: NRF });
    const hexOf = (name) => MemoryMap.fromHex(`${outputOf(app, name)}`);
    const whole = Buffer.from(hexOf("firmware.hex").slicePad(0, areas.primary.origin + image.length));
    expect(whole.equals(outputOf(app, "firmware.bin").subarray(0, whole.length))).toBe(true);
    expect(
      whole.subarray(0, bootloaderBytes).equals(hexOf("bootloader.hex").slicePad(0, bootloaderBytes)),
    ).toBe(true);
    expect(whole.subarray(areas.primary.origin).equals(image)).toBe(true);
    const journal = hexOf("firmware.hex").slice(areas.journal.origin, areas.journal.size).join();
    expect([...journal.values()].map((bytes) => [bytes.length, new Set(bytes)])).toEqual([
      [8192, new Set([0xff])],
    ]);
  });

  test("leaves the private key out of its files, the cache and its output", async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: ["packages/build/src/update"] });
    const [cwd, cache] = [appWith(UPDATING), folderWith()];
    const env = { ...process.env, SOLDER_CACHE: cache };
    const built = await solder(["build", "main.ts", "-t", NRF, "--no-check", "--out", "out"], { cwd, env });
    const shown = await solder(["config", "-t", NRF, "--json"], { cwd, env });
    const files = [...filesUnder(cache), ...filesUnder(join(cwd, "out"))].map((path) => readFileSync(path));
    const all = Buffer.concat([...files, Buffer.from(JSON.stringify([built, shown]))]);
    const { d, x } = privateKey.export({ format: "jwk" });
    const formsOf = (bytes) => [bytes, bytes.toString("hex"), bytes.join(","), bytes.join(", ")];
    const pemLine = readFileSync(join(cwd, "key.pem"), "utf8").split("\n")[1];
    const isThere = (form) => all.includes(form);
    expect([built.status, shown.status, formsOf(Buffer.from(x, "base64url")).some(isThere)]).toEqual([
      0,
      0,
      true,
    ]);
    expect([d, pemLine, ...formsOf(Buffer.from(d, "base64url"))].filter(isThere)).toEqual([]);
  });

  test("with a public key, gives the app alone, to be signed elsewhere", async () => {
    const signed = await buildIn(appWith('console.log("hello");'));
    const app = await buildIn(appWith('console.log("hello");', { key: "public.pem" }));
    expect([app.update.file, app.needsBootloader]).toEqual([undefined, true]);
    expect(outputOf(app, "bootloader.hex")).toEqual(outputOf(signed, "bootloader.hex"));
    const program = outputOf(app, "firmware.bin");
    expect(
      readFileSync(signed.update.file)
        .subarray(512, 512 + program.length)
        .equals(program),
    ).toBe(true);
  });

  test.for(["nucleo-f429zi", "nucleo-g071rb", "nucleo-l476rg", "nucleo-f103rb"])(
    "fits the bootloader of %s in 32 KiB",
    async (target, context) => {
      skipUnlessSampled(context, { oneIn: 8, orChanged: [] });
      const { update } = await buildIn(appWith(""), target);
      expect(update.bootloaderBytes).toBeLessThanOrEqual(32 * 1024);
    },
  );

  test.for(["nucleo-g071rb", NRF, "nucleo-f429zi"])(
    "fits that of %s too, with an external flash on plain pins",
    async (target, context) => {
      // The G0's is the largest of all.
      if (target !== "nucleo-g071rb") skipUnlessSampled(context, { oneIn: 3, orChanged: OWN_CODE });
      const { update } = await buildIn(appWith("", EXTERNAL), target);
      expect(update.areas.bootloader.size).toBe(32 * 1024);
      expect(update.bootloaderBytes).toBeLessThanOrEqual(32 * 1024);
    },
  );

  test("refuses a bootloader that is too large, with the size to set and the smaller driver", async (context) => {
    skipUnlessSampled(context, { oneIn: 8, orChanged: ["packages/build/src/update"] });
    const folder = appWith("", { ...EXTERNAL, bootloaderFlash: undefined });
    await expect(buildIn(folder)).rejects.toThrow(
      /needs [\d,]+ bytes more than its 32,768 bytes.*"update.bootloaderSize" to "\d\dK".*GpioNorBlockDevice/s,
    );
  });

  test("refuses an app that is too large, with the sizes and the ways out", async () => {
    const main = `console.log("${"x".repeat(33_000)}");`;
    await expect(buildIn(appWith(main), "nucleo-g071rb")).rejects.toThrow(
      /than the 32,912 bytes that a slot of 36,864 bytes leaves it.*"update.storeSize": 0.*45,056 bytes.*"update.externalFlash"/s,
    );
  });

  test("cannot run in QEMU, which keeps no flash", async () => {
    const app = await buildIn(appWith('console.log("hello");'));
    const inQemu = { ...app, target: { ...app.target, emulator: { machine: "microbit" } } };
    await expect(run(inQemu)).rejects.toThrow("--renode or --sim");
  });

  test("says what to do if the section is missing", async () => {
    const folder = folderWith({ "main.ts": UPDATING });
    await expect(buildIn(folder)).rejects.toThrow('needs an "update" section');
  });
});

describe("solder flash", ON_POSIX, () => {
  /** With a stand-in for pyOCD, which keeps the file that it is given. */
  async function flashWith(key, file) {
    const pyocd = `#!${process.execPath}
      if (process.argv[2] === "flash") require("node:fs").copyFileSync(process.argv.at(-1), __dirname + "/flashed");`;
    const cwd = appWith('console.log("hello");', { key }, { pyocd });
    chmodSync(join(cwd, "pyocd"), 0o755);
    writeFileSync(join(cwd, "update.bin"), signImage(Uint8Array.of(1), { key: privateKey, version: "1" }));
    const env = { ...process.env, PATH: `${cwd}:${process.env.PATH}` };
    return {
      cwd,
      ...(await solder(["flash", file, "-t", NRF, "--no-check", "--via", "pyocd"], { cwd, env })),
    };
  }

  test("programs the bootloader, a blank journal and the signed app", async () => {
    const { cwd, status, stderr } = await flashWith("key.pem", "main.ts");
    expect(status, stderr).toBe(0);
    const [flashed, bootloader] = ["flashed", `build/${NRF}/bootloader.hex`].map((name) =>
      MemoryMap.fromHex(readFileSync(join(cwd, name), "utf8")),
    );
    expect(flashed.slicePad(0, 0x8000)).toEqual(bootloader.slicePad(0, 0x8000));
    expect(flashed.slicePad(0x8000, 0x2000, 0)).toEqual(new Uint8Array(0x2000).fill(0xff));
    verifyImage(flashed.slicePad(0xa000, 0x1_0000), createVerifier(publicKey));
  });

  test.each([
    [
      "an app that is not signed",
      "public.pem",
      "main.ts",
      /public one.*bootloader.hex, and the signed image at 0xa000/,
    ],
    ["an update", "key.pem", "update.bin", /signed update.*firmware.hex/],
  ])("refuses %s", async (_what, key, file, message) => {
    const { cwd, status, stderr } = await flashWith(key, file);
    expect([status, stderr, readdirSync(cwd).includes("flashed")]).toEqual([
      1,
      expect.stringMatching(message),
      false,
    ]);
  });
});

test("on a model, an update that is not confirmed is rolled back, and a store lies after the slots", async () => {
  const image = signImage(new Uint8Array(3000), { key: privateKey, version: "2.0.0", board: NRF });
  const main = `import { board } from "@solder-os/board";
    import { reset } from "@solder-os/board/system";
    import { defaultUpdater } from "@solder-os/board/update";
    import { tdbInternalTopology } from "@solder-os/kvstore";
    const store = tdbInternalTopology(board.flash());
    const updater = defaultUpdater({ store });
    console.log(updater.version, updater.lastUpdate?.outcome, store.get("kept")?.length);
    if (updater.lastUpdate === undefined) {
      store.set("kept", "abc");
      await updater.stage(async function* () { yield Uint8Array.of(${image.join()}); }, { id: "2" });
    }
    if (updater.lastUpdate?.outcome !== "rolled-back") reset();`;
  const { stdout, stderr } = await runIn(appWith(main), NRF, "--sim");
  expect(stdout, stderr).toBe("1.0.0 undefined undefined\n2.0.0 testing 3\n1.0.0 rolled-back 3\n");
});

describe("in Renode", WITH_RENODE, () => {
  // By Renode's own table a page is one byte, which would take minutes.
  const CHIP = `cells: Memory.MappedMemory @ sysbus 0x12000000\n    size: 0x800000
chip: SPI.Macronix_MX25R @ spi2\n    underlyingMemory: cells\n    SFDPSignature: [${norChips.MX25R6435F.sfdp.join(", ")}]
gpio1:\n    12 -> chip@0\n`;
  const ON_PINS = `pins: Miscellaneous.PinsToSpi @ sysbus\n    chip: chip\n    port: gpio1\n    miso: 14
gpio1:\n    12 -> chip@0 | pins@0\n    13 -> pins@1\n    15 -> pins@2\n`;
  const OVER_SPI = { ...EXTERNAL, bootloaderFlash: undefined, bootloaderSize: "64K", slotSize: "128K" };
  const STORY = `1.0.0 power-on undefined undefined undefined
2.0.0 software 2.0.0 testing undefined
3.0.0 software 3.0.0 testing undefined
2.0.0 fault 3.0.0 rolled-back Uncaught Error: a slip
3.0.1 software 3.0.1 testing undefined
2.0.0 watchdog 3.0.1 rolled-back undefined
the image's security counter is 0, but the least is 1`;

  /** Version 1, with four more images in the flash after its slots. */
  async function offering(target, section, files) {
    const folder = appWith(UPDATING, section, files);
    const commands = [];
    for (const [index, version] of ["2.0.0", "3.0.0", "3.0.1", "1.5.0"].entries()) {
      const newer = { ...section, version, securityCounter: index < 3 ? 1 : 0 };
      const update = { key: "key.pem", ...newer };
      writeFileSync(join(folder, "solder.json"), JSON.stringify({ update }));
      const { areas, isExternal, file } = (await buildIn(folder, target)).update;
      const last = isExternal ? areas.primary : areas.scratch;
      writeFileSync(join(folder, `${index}.bin`), readFileSync(file));
      commands.push(`sysbus LoadBinary @${index}.bin ${last.origin + last.size + index * 0x2_0000}`);
    }
    writeFileSync(
      join(folder, "solder.json"),
      JSON.stringify({ update: { key: "key.pem", version: "1.0.0", ...section } }),
    );
    writeFileSync(join(folder, "main.resc"), `${commands.join("\n")}\n`);
    return folder;
  }

  test.for([
    [NRF, "its own flash", { slotSize: "128K" }, {}, 1],
    [NRF, "Renode's SPI flash", OVER_SPI, { "main.repl": CHIP }, 6],
    ["nucleo-f429zi", "its own flash", { slotSize: "128K" }, {}, 6],
  ])(
    "%s, with the second slot in %s, takes an update, and rolls back one that crashes and one that hangs",
    { timeout: 900_000 },
    async ([target, _place, section, files, oneIn], context) => {
      skipUnlessSampled(context, { oneIn, orChanged: [] });
      const folder = await offering(target, section, files);
      const { status, stdout, stderr } = await runIn(
        folder,
        target,
        "--renode",
        "--virtual-time",
        "--duration",
        "60000",
      );
      expect([stdout.match(/^(\d|the ).*/gm)?.join("\n"), status], stdout + stderr).toEqual([STORY, 0]);
    },
  );

  // Renode is slow at pins, so these images are small, and the test stages the second.
  test("a bootloader that drives the flash on plain pins swaps an update in, and back", {
    timeout: 900_000,
  }, async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: ["packages/blockdevice/src/nor"] });
    const section = { ...EXTERNAL, slotSize: "16K" };
    const newer = await buildIn(
      appWith('import { reset } from "@solder-os/board/system"; console.log("new"); reset();', section),
    );
    const slot = Buffer.alloc(16 * 1024, 0xff);
    slot.set(readFileSync(newer.update.file));
    slot.write("77c295f360d2ef7f3552500f2cb67980", slot.length - 16, "hex");
    const folder = appWith('console.log("old");', section, {
      "slot.bin": slot,
      "pins.cs": readFileSync(new URL("renode/pins-to-spi.cs", import.meta.url), "utf8"),
      "pins.repl": ON_PINS,
      "main.repl": CHIP,
      "main.resc":
        "include @pins.cs\nmachine LoadPlatformDescription @pins.repl\nsysbus LoadBinary @slot.bin 0x12100000\n",
    });
    const { stdout, stderr } = await runIn(folder, NRF, "--renode", "--virtual-time", "--duration", "30000");
    expect(stdout, stderr).toBe("new\nold\n");
  });

  test("what is built with the public key, and signed as the build says, starts and takes an update", {
    timeout: 900_000,
  }, async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: ["packages/build/src/update/report.ts"] });
    const cwd = appWith(UPDATING);
    for (const version of ["2.0.0", "1.0.0"]) {
      const update = { key: "public.pem", version, slotSize: "128K", securityCounter: 3 };
      writeFileSync(join(cwd, "solder.json"), JSON.stringify({ update }));
      const built = await solder(["build", "main.ts", "-t", NRF, "--no-check", "--out", version], { cwd });
      const command = /^ +solder (sign .*)/m.exec(built.stdout)[1].replace("PRIVATE.pem", "../key.pem");
      expect(await solder(command.split(" "), { cwd: join(cwd, version) })).toMatchObject({ status: 0 });
    }
    const app = await buildIn(cwd);
    await expect(run(app, { renode: true })).rejects.toThrow("is a public one");
    const { primary, scratch } = app.update.areas;
    const toHex = `-I binary -O ihex --change-addresses ${primary.origin} 1.0.0/update.bin signed.hex`;
    execFileSync("arm-none-eabi-objcopy", toHex.split(" "), { cwd });
    const commands = [
      "sysbus LoadHEX @1.0.0/bootloader.hex",
      "sysbus LoadHEX @signed.hex",
      `sysbus LoadBinary @2.0.0/update.bin ${scratch.origin + scratch.size}`,
    ];
    // The monitor cannot take this folder's name.
    const script = join(cwd, "enter.py");
    writeFileSync(
      script,
      "import System\nSystem.Environment.CurrentDirectory = System.IO.Path.GetDirectoryName(__file__)\n",
    );
    const stdout = new PassThrough();
    const programmed = { ...app, update: undefined, needsBootloader: false };
    await run(programmed, {
      renode: { files: [script], commands, durationMs: 60_000 },
      virtualTime: true,
      stdout,
    });
    expect(`${stdout.read()}`.match(/^\d.*/gm)).toEqual(STORY.split("\n").slice(0, 2));
  });

  test("the app still starts if the second slot's chip does not answer", async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: OWN_CODE });
    const folder = appWith('console.log("hello");', EXTERNAL);
    expect(await runIn(folder, NRF, "--renode", "--virtual-time")).toMatchObject({
      status: 0,
      stdout: "hello\n",
    });
  });

  test("an NMI is passed over only if it is the flash's ECC, and the driver is reading", async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: ["packages/build/src/firmware/hand-over.ts"] });
    // Renode has no ECC. So a word of RAM stands in for its flag, and the app raises the NMI itself.
    const main = `import { lastFault, resetReason } from "@solder-os/board/system";
      import { allowEccFailures } from "@solder-os/targets-cortex-m";
      import { bus } from "@solder-os/targets-cortex-m/native";
      const [FLAG, STARTS, ICSR] = [0x2000_0000, 0x2000_0004, 0xe000_ed04];
      const start = resetReason === "power-on" ? 0 : bus.read32(STARTS);
      bus.write32(STARTS, start + 1);
      function raise(isReading, flag) {
        allowEccFailures(bus, isReading);
        bus.write32(FLAG, flag);
        bus.write32(ICSR, 0x8000_0000);
        for (let wait = 0; wait < 100; wait++) bus.read32(ICSR);
        console.log("went on");
      }
      if (lastFault) console.log("was a fault");
      if (start === 0) raise(true, 4);
      if (start === 0) raise(false, 4);
      if (start === 1) raise(true, 3);`;
    const eccFlags = [{ address: "0x20000000", mask: "0x4" }];
    const targets = {
      ecc: { inherits: "nucleo-g071rb", flash: { eccFlags }, overrides: { bootloaderRam: 8 } },
    };
    const { stdout, stderr } = await runIn(
      appWith(main, {}, {}, { targets }),
      "ecc",
      "--renode",
      "--duration",
      "20000",
      "--virtual-time",
    );
    expect(stdout.match(/^w.*/gm), stdout + stderr).toEqual(["went on", "was a fault", "was a fault"]);
  });

  test("an app that has been altered does not start", async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: OWN_CODE });
    const folder = appWith('console.log("hello");', {}, { "main.resc": "sysbus WriteDoubleWord 0xa21c 1\n" });
    const { stdout } = await runIn(folder, NRF, "--renode", "--virtual-time", "--duration", "3000");
    expect(stdout).toBe("Bootloader: neither slot holds a valid image\n");
  });

  test("the app's first instruction finds the clocks and the units as the bootloader's first did", async (context) => {
    skipUnlessSampled(context, { oneIn: 6, orChanged: ["packages/build/src/firmware/hand-over.ts"] });
    // The RCC's CR, PLLCFGR, CFGR, AHB1ENR and APB1ENR, the flash's ACR, USART3's CR1, GPIOD's MODER and the NVIC's ISERs.
    const watcher = `from Antmicro.Renode.Peripherals.Bus import BusControllerExtensions
from System.IO import File, Path
bus = machine.SystemBus
WORDS = [0x40023800, 0x40023804, 0x40023808, 0x40023830, 0x40023840, 0x40023C00, 0x4000480C, 0x40020C00, 0xE000E100, 0xE000E104]
def note(name):
    def hook(cpu, _address):
        File.AppendAllText(Path.Combine(Path.GetDirectoryName(__file__), "seen"), "%s %s\\n" % (name, ",".join("%x" % bus.ReadDoubleWord(word, cpu) for word in WORDS)))
    return hook
core = list(bus.GetCPUs())[0]
for name, table in [("bootloader", 0x08000000), ("app", 0x08020200)]:
    core.AddHook(int(bus.ReadDoubleWord(table + 4)) - 1, note(name))
core.AddHook(BusControllerExtensions.GetSymbolAddress(bus, "solder_write"), note("running"))
`;
    const folder = appWith('console.log("");', {}, { "watch.py": watcher });
    const app = await buildIn(folder, "nucleo-f429zi");
    const seen = join(folder, "seen");
    expect(await run(app, { renode: { files: [join(folder, "watch.py")] }, stdout: new PassThrough() })).toBe(
      0,
    );
    const [first, second, third, running] = readFileSync(seen, "utf8")
      .split("\n")
      .map((line) => line.split(" "));
    expect([second, third]).toEqual([
      ["bootloader", first[1]],
      ["app", first[1]],
    ]);
    expect(running[1]).not.toBe(first[1]);
  });
});
