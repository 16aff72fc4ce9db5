import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { configure } from "../src/config/configure.js";
import { Constants } from "../src/config/constants.js";
import { OPTION_KEYS, OPTION_TYPES } from "../src/config/option.js";
import { build } from "../src/index.js";
import { SETTINGS_KEYS } from "../src/targets/discovery.js";
import { SHAPE } from "../src/targets/fields.js";
import { folderWith, runCaptured, solder } from "./harness.js";

const pretty = (value) => JSON.stringify(value, null, 2);

const RADIO = {
  "package.json": {
    type: "module",
    dependencies: { radio: "1" },
    imports: { "#solder/config": "./solder.config.js" },
  },
  "node_modules/radio/package.json": {
    type: "module",
    exports: "./index.js",
    imports: { "#solder/config": "./solder.config.js" },
  },
  "node_modules/radio/index.js": `import { channel, trace } from "#solder/config";
    export function tune() { if (trace) console.log("radio trace"); return channel; }`,
  "node_modules/radio/solder.json": {
    name: "radio",
    config: {
      channel: { help: "Where to listen", type: "integer", value: 1, value_max: 26 },
      trace: false,
      mode: { value: "slow", accepted_values: ["slow", "fast"] },
      bands: ["a", "b"],
    },
    target_overrides: { NORDIC: { channel: 2 }, LOUD: { mode: "fast" }, "*": { "absent.option": 1 } },
  },
};

function valuesOf(files, target = "microbit") {
  const { settings } = configure(target, folderWith({ ...RADIO, ...files }));
  return Object.fromEntries(
    settings.all.map(({ option, value }) => [`${option.owner}.${option.name}`, value]),
  );
}

describe("an option's value", () => {
  const targets = { mine: { inherits: ["NRF51_MICROBIT"], overrides: { "radio.channel": 3 } } };
  const appSays = (blocks) => ({ "solder.json": { targets, target_overrides: blocks } });
  const mbedSays = { "mbed_app.json": { target_overrides: { "*": { "radio.channel": 4 } } } };
  test.each([
    ["the package's default", "node", {}, 1],
    ["the package's, for a label", "microbit", {}, 2],
    ["the target's", "mine", appSays({}), 3],
    ["mbed_app.json's", "mine", { ...appSays({}), ...mbedSays }, 4],
    ["the app's", "mine", { ...appSays({ "*": { "radio.channel": 5 } }), ...mbedSays }, 5],
    [
      "that for an ancestor, before *",
      "mine",
      appSays({ MicroBit: { "radio.channel": 6 }, "*": { "radio.channel": 5 } }),
      6,
    ],
    ["not that for another board", "mine", appSays({ STM: { "radio.channel": 7 } }), 3],
  ])("is %s", (_, target, files, channel) => {
    expect(valuesOf(files, target)["radio.channel"]).toBe(channel);
  });

  test("follows _add and _remove, and the labels that they leave", () => {
    const changes = { "target.labels_add": ["LOUD"], "target.labels_remove": ["nordic"] };
    const values = valuesOf(
      appSays({ "*": { ...changes, "radio.bands_add": ["b", "c"], "radio.bands_remove": ["a"] } }),
    );
    expect(values).toMatchObject({
      "target.labels": ["NRF51", "LOUD"],
      "radio.channel": 1,
      "radio.mode": "fast",
      "radio.bands": ["b", "c"],
    });
  });
});

test.each([
  [{ "radio.chanel": 2 }, 'there is no option "radio.chanel". Did you mean "radio.channel"?'],
  [{ stackSize: 1024 }, 'there is no option "stackSize". Did you mean "target.stackSize"?'],
  [{ "radio.channel": "2" }, '"radio.channel" must be an integer, but is "2". Write 2.'],
  [{ "radio.trace": "True" }, '"radio.trace" must be true or false, but is "True". Write true.'],
  [{ "radio.bands_add": "c" }, '"radio.bands_add" must be a list of strings, but is "c". Write ["c"].'],
  [
    { "radio.mode": "Fast" },
    '"radio.mode" must be one of "slow", "fast", but is "Fast". Did you mean "fast"?',
  ],
  [{ "radio.channel": 27 }, '"radio.channel" must be at most 26'],
  [{ "radio.channel_add": [1] }, 'radio.channel is not a list. Set it without "_add".'],
  [{ "radio.channel": null }, "radio.channel cannot be unset"],
  [{ "target.stackSize": 1001 }, '"target.stackSize" must be a multiple of 8, but is 1001. Write 1008.'],
])("refuses %j with its line and a fix, even in another board's block", (block, message) => {
  const files = { "solder.json": pretty({ target_overrides: { STM: block } }) };
  expect(() => valuesOf(files)).toThrow(`solder.json:4:7: ${message}`);
});

test.each([
  [{ target_override: {} }, ':2:3: "target_override" is unknown. Did you mean "target_overrides"?'],
  [{ config: { a: { vlaue: 1 } } }, ':4:7: "vlaue" is unknown. Did you mean "value"?'],
  [{ config: { a: { type: "bool" } } }, ':4:7: "type" must be a type, but is "bool". Choose from: boolean'],
  [{ config: { a: null } }, ':3:5: "a" has no default to tell its type by'],
  [{ config: { a: { type: "string", required: true } } }, ":3:5: app.a needs a value. Add this"],
  [{ config: { "a-b": 1, a_b: 2 } }, ':4:5: "app.aB" is declared by'],
  [{ config: { "a;b": 1 } }, ':3:5: the name "a;b" must start with a letter'],
  [
    { targets: { microbit: { inherits: "b" }, b: { inherits: "microbit" } } },
    ':7:7: "b" inherits in a cycle',
  ],
])("refuses the file %j", (settings, message) => {
  expect(() => valuesOf({ "solder.json": pretty(settings) })).toThrow(`solder.json${message}`);
});

test("warns of a block that no target can match", () => {
  const folder = folderWith({ "solder.json": { target_overrides: { mircobit: {}, NUCLEO_F446RE: {} } } });
  expect(configure("node", folder).warnings).toEqual([
    expect.stringMatching(/:1:22: .* Did you mean "microbit"\?$/),
  ]);
});

describe("mbed_app.json", () => {
  const text = `\ufeff{
    "macros": ["NDEBUG"],
    "config": {
      "wifi-ssid": { "help": "SSID", "value": "\\"home\\"", "macro_name": "SSID" },
      "buffer_size": "(2 * 1024)", // A comment
      "port": { "value": null },
    },
    "target_overrides": {
      "*": {
        "platform.stdio-baud-rate": 9600,
        "platform.stdio-convert-newlines": true,
        "rtos.main-thread-stack-size": "4096",
        "storage.storage_type": "default",
        "storage_tdb_internal.internal_base_address": "0x70000",
        "storage_tdb_internal.internal_size": "NULL",
        "radio.trace": 1,
        "radio.chanel": 1,
      },
      "K64F": { "lwip.ipv6-enabled": true, "rtos.main-thread-stack-size": "OS_STACK" },
      "NRF52_DK": { "port": 80, "target.lf_clock_src": "NRF_LF_SRC_RC", "nordic.uart_dma_size": 8 },
      "MCU_NRF52832": { "target.features_add": ["BLE"], "target.components": ["SD"] },
    },
  }`.replaceAll("\n", "\r\n");
  const files = { "mbed_app.json": Buffer.from(text, "utf16le") };

  test("is read with Mbed's names and its values in C", () => {
    expect(valuesOf(files, "NRF52_DK")).toMatchObject({
      "app.wifiSsid": "home",
      "app.bufferSize": 2048,
      "app.port": 80,
      "platform.consoleBaudRate": 9600,
      "target.stackSize": 4096,
      "target.labels": ["NORDIC", "NRF52", "BLE", "SD"],
      "storage.storageType": "TDB_INTERNAL",
      "storage.internalBaseAddress": 0x7_0000,
      "storage.internalSize": undefined,
      "nordic.lfClockSource": "rc",
      "nordic.uartDmaSize": 8,
      "radio.trace": true,
    });
  });

  test("has what means nothing for this board listed in one warning", () => {
    const [warning, ...others] = configure("nrf52-dk", folderWith({ ...RADIO, ...files })).warnings;
    expect([...warning.split("\n").slice(1), ...others]).toEqual([
      '  line 2: "macros".',
      '  line 11: "platform.stdio-convert-newlines".',
      '  line 17: "radio.chanel". Did you mean "radio.channel"?',
    ]);
  });

  test("is refused for a wrong value in a block that applies", () => {
    const wrong = { "mbed_app.json": text.replace("K64F", "NORDIC") };
    expect(() => valuesOf(wrong)).toThrow(
      /mbed_app.json:19:\d+: "rtos.main-thread-stack-size" must be a size/,
    );
  });
});

describe("constants", () => {
  const GREETING = '"\\ */ é ??/ %s';
  const APP = {
    ...RADIO,
    "main.ts": `import { tune } from "radio";
      import { greeting, platform, radio, target, verbose } from "#solder/config";
      if (verbose) console.log("app trace");
      if (radio.trace) console.log("group trace");
      if (radio.mode === "fast") console.log("mode trace");
      if (greeting === "other") console.log("text trace");
      if (platform.consoleBaudRate > 9600) console.log("rate trace");
      console.log(greeting);
      console.log(tune(), platform.consoleBaudRate, target.name);`,
    "solder.json": {
      config: { greeting: { help: "*/ Says hello", value: GREETING }, verbose: false },
      target_overrides: {
        "*": { "radio.channel": 11, "platform.consoleBaudRate": 9600, "target.stackSize": "2K" },
      },
    },
  };

  test.each([
    ["Node", "node", undefined],
    ["a model", "nucleo-f446re", {}],
  ])("are the same in %s", async (_, target, sim) => {
    const out = folderWith(APP);
    const app = await build({ entry: join(out, "main.ts"), target, out, sim });
    expect((await runCaptured(app)).stdout).toBe(`${GREETING}\n11 9600 ${target}\n`);
  });

  test("reach firmware, which holds none of the code that they disable", async () => {
    const out = folderWith(APP);
    const app = await build({ entry: join(out, "main.ts"), target: "microbit", out });
    const { stdout, log } = await runCaptured(app, { emulatorArguments: ["-trace", "nrf51_uart_write"] });
    expect(stdout).toBe(`${GREETING}\n11 9600 microbit\n`);
    // BAUDRATE, with the reference manual's value for 9600.
    expect(log).toContain("addr 0x524 value 0x275000");
    expect(app.memory.stack).toBe(2048);
    const image = readFileSync(join(out, "firmware.bin"), "latin1");
    expect(image).toContain("microbit");
    expect(image.match(/\w+ trace/g)).toBeNull();
  });

  test("are written for plain Node and for the editor", async () => {
    const cwd = folderWith({
      ...APP,
      "plain.js":
        'import { tune } from "radio"; import { radio } from "#solder/config"; console.log(tune(), radio.channel);',
      "typed.ts": `import { greeting, radio, storage } from "#solder/config";
        export const fine: [string, number, number | undefined] = [greeting, radio.channel, storage.internalSize];
        export const wrong = radio.mode === "quick";`,
    });
    for (const folder of [".", "node_modules/radio"]) {
      expect(await solder(["config", folder, "--write"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    }
    const node = (...args) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
    expect(node("plain.js")).toBe("1 11\n");
    const tsc = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
    expect(() =>
      node(tsc, "--noEmit", "--strict", "--lib", "es5", "--module", "nodenext", "typed.ts"),
    ).toThrow(
      expect.objectContaining({ stdout: expect.stringMatching(/^typed.ts\(3,.*"quick".* no overlap.\n$/) }),
    );
  });

  test("place kvstore's store", async () => {
    const out = folderWith({
      "mbed_app.json": {
        target_overrides: { "*": { "storage_tdb_internal.internal_base_address": "0x30000" } },
      },
      "main.ts": `import { board } from "@solder-os/board";
        import { tdbInternalTopology } from "@solder-os/kvstore";
        import { storage } from "#solder/config";
        const flash = board.flash();
        tdbInternalTopology(flash, storage).set("key", "value");
        const bytes = new Uint8Array(256);
        flash.read(0x30000, bytes);
        console.log(new TextDecoder().decode(bytes).includes("TDBS"));`,
    });
    const app = await build({ entry: join(out, "main.ts"), target: "microbit", out, sim: {} });
    expect((await runCaptured(app)).stdout).toBe("true\n");
  });

  test("cannot take a name that is taken", async () => {
    const out = folderWith({
      "solder.json": { config: { default: 1 } },
      "main.ts": 'import "#solder/config";',
    });
    const building = build({ entry: join(out, "main.ts"), target: "node", out });
    await expect(building).rejects.toThrow('solder.json:1:12: a constant cannot be named "default"');
  });
});

test("solder config shows each value and who set it", async () => {
  const cwd = folderWith({
    ...RADIO,
    "solder.json": pretty({ target_overrides: { "*": { "radio.trace": true } } }),
  });
  const { stdout } = await solder(["config", "-t", "microbit"], { cwd });
  expect(stdout).toContain("radio.trace = true\n    set by app (*), solder.json:4:7\n");
  expect(stdout).toContain(
    "radio.channel = 2\n    Where to listen\n    set by package radio (NORDIC), node_modules",
  );
  expect(stdout).toMatch(/^target.stackSize = 3072 \(0xc00\)\n.*\n {4}set by target nrf51822-qfaa, /m);
  const records = JSON.parse((await solder(["config", "-t", "microbit", "--json"], { cwd })).stdout);
  expect(records).toContainEqual(
    expect.objectContaining({ name: "target.mbrSize", value: 4096, setBy: "target nrf51822-qfaa" }),
  );
  expect(await solder(["config", "gone"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("does not exist"),
  });
});

test("any value anywhere gives a configuration, or an error with a line", () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom({ toString: 1 }, "NULL", "(", ["a"]));
  const key = fc.constantFrom(
    "a",
    "a_add",
    "__proto__",
    "target.labels",
    "target.labels_remove",
    "target.bootloader",
  );
  const option = fc.oneof(value, fc.dictionary(fc.constantFrom(...OPTION_KEYS), value, { maxKeys: 2 }));
  const name = fc.constantFrom("solder.json", "mbed_app.json");
  const property = fc.property(name, option, key, value, (file, a, overridden, given) => {
    const folder = folderWith({
      [file]: { config: { a }, target_overrides: { "*": { [overridden]: given } } },
    });
    try {
      configure("microbit", folder);
    } catch (error) {
      expect(error).toMatchObject({ name: "BuildError", message: expect.stringContaining(`${file}:1:`) });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe("what ships", () => {
  const packages = fileURLToPath(new URL("../..", import.meta.url));
  const having = (file) => readdirSync(packages).filter((name) => existsSync(join(packages, name, file)));
  const read = (...path) => readFileSync(join(packages, ...path), "utf8");
  const schema = JSON.parse(read("build/solder.schema.json"));

  test("the schema knows the keys that the command does, and takes our own files", () => {
    const keysOf = ({ properties }) => Object.keys(properties).sort();
    expect(keysOf(schema)).toEqual(SETTINGS_KEYS.toSorted());
    expect(keysOf(schema.definitions.target)).toEqual(Object.keys(SHAPE).sort());
    expect(keysOf(schema.definitions.option)).toEqual(OPTION_KEYS.toSorted());
    expect(schema.definitions.option.properties.type.enum).toEqual(OPTION_TYPES);
    const validate = new Ajv({ strict: false }).compile(schema);
    for (const name of having("solder.json"))
      expect(validate(JSON.parse(read(name, "solder.json"))), name).toBe(true);
    expect(validate({ targets: { mine: { ram: { size: "big" } } } })).toBe(false);
  });

  test.each(having("solder.config.js"))("the defaults of %s are what solder config --write gives", (name) => {
    const configuration = configure("node", join(packages, name));
    const { module, types } = new Constants(
      configuration,
      configuration.owners.get(configuration.appFolder),
      undefined,
    );
    expect([read(name, "solder.config.js"), read(name, "solder.config.d.ts")]).toEqual([module, types]);
  });
});
