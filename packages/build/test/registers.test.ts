import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { WITH_REFERENCE } from "../../../scripts/suite/conditions.js";
import { readSvd } from "../../targets-cortex-m/test/svd.js";
import { writeRegisters } from "../src/registers/source.js";
import { parseSvd } from "../src/registers/svd.js";

const tags = (entries) =>
  Object.entries(entries)
    .map(([tag, text]) => `<${tag}>${text}</${tag}>`)
    .join("");
const VALUES = [
  { name: "Fast", value: "#10" },
  { name: "Any", value: "#1x" },
].map((each) => tags({ enumeratedValue: tags(each) }));
const SVD = `<?xml version="1.0"?><device><size>32</size><peripherals>
<peripheral>${tags({ name: "TIM0", baseAddress: "0x40000000", interrupt: tags({ name: "TIM0", value: 7 }) })}<registers>
<register>${tags({ name: "CR", addressOffset: 0, description: "Ends */ early" })}<fields>
<field>${tags({ name: "MODE", bitRange: "[31:30]", enumeratedValues: VALUES.join("") })}</field></fields></register>
<register>${tags({ name: "SR", addressOffset: 4, access: "read-only", size: 16 })}</register>
<cluster>${tags({ name: "CH[%s]", addressOffset: "0x10", dim: 2, dimIncrement: 8 })}
<register>${tags({ name: "CC", addressOffset: 4 })}</register></cluster>
</registers></peripheral>
<peripheral derivedFrom="TIM0">${tags({ name: "TIM1", baseAddress: "0x40001000" })}</peripheral>
</peripherals></device>`;

function load(peripherals) {
  const module = { exports: {} };
  new Function("module", transformSync(writeRegisters(peripherals), { loader: "ts", format: "cjs" }).code)(
    module,
  );
  return module.exports;
}

test("each access goes to its register's address, with its width", () => {
  const { TIM1, TIM1_CR, IRQ } = load(parseSvd(SVD));
  const writes = [];
  const timer = new TIM1({ read16: (address) => address, write32: (...access) => writes.push(access) });
  timer.CH1_CC = 5;
  expect([timer.SR, writes]).toEqual([0x4000_1004, [[0x4000_101c, 5]]]);
  expect(() => Object.assign(timer, { SR: 1 })).toThrow(TypeError);
  expect([TIM1_CR, IRQ]).toEqual([{ MODE: 0xc000_0000, MODE_Pos: 30, MODE_Fast: 0x8000_0000 }, { TIM0: 7 }]);
});

/** Adds a peripheral after the others. */
function withUart(registers) {
  const uart = tags({ peripheral: tags({ name: "UART", baseAddress: "0x40002000", registers }) });
  return SVD.replace("</peripherals>", `${uart}</peripherals>`);
}
const derived = (tag, source, entries) => `<${tag} derivedFrom="${source}">${tags(entries)}</${tag}>`;
const OWN_CR = tags({
  register: tags({
    name: "CR",
    addressOffset: 0,
    fields: tags({ field: tags({ name: "ON", lsb: 0, msb: 0 }) }),
  }),
});

test.for(["TIM0.CR", "TIM1.CR"])("a register derived from %s is not a copy of its sibling CR", (source) => {
  const { UART_CR2 } = load(
    parseSvd(withUart(OWN_CR + derived("register", source, { name: "CR2", addressOffset: 4 }))),
  );
  expect(UART_CR2).toMatchObject({ MODE: 0xc000_0000 });
});

test.for([
  ["TIM0.CR.MODE", { bitOffset: 4 }, 0x30],
  ["TIM0.CR.MODE", { bitOffset: 4, bitWidth: 3 }, 0x70],
  ["TIM0.CR.MODE", { lsb: 1, msb: 2 }, 0x6],
  ["TIM0.CR.MODE", {}, 0xc000_0000],
  ["CR.ON", { bitOffset: 7 }, 0x80],
])("a field derived from %s lies where %j says", ([source, place, mask]) => {
  const fields = derived("field", source, { name: "COPY", ...place });
  const register = tags({ name: "CR2", addressOffset: 4, fields });
  expect(load(parseSvd(withUart(OWN_CR + tags({ register })))).UART_CR2.COPY).toBe(mask);
});

test("a derived peripheral that adds a register keeps those of its source", () => {
  const registers = [
    { name: "SR", addressOffset: 8 },
    { name: "EXTRA", addressOffset: 0x40 },
  ].map((each) => tags({ register: tags(each) }));
  const added = `0x40001000</baseAddress>${tags({ registers: registers.join("") })}`;
  const timer = parseSvd(SVD.replace("0x40001000</baseAddress>", added))[1];
  const offsets = timer.registers().map(({ name, offset }) => [name, offset]);
  expect(Object.fromEntries(offsets)).toEqual({ CR: 0, SR: 8, EXTRA: 0x40, CH0_CC: 0x14, CH1_CC: 0x1c });
});

test.for([
  [SVD.replace('derivedFrom="TIM0"', 'derivedFrom="TIM1"'), 'cannot be derived from "TIM1"'],
  [withUart(derived("register", "TIM0.GONE", { name: "A" })), 'cannot be derived from "TIM0.GONE"'],
  [withUart(derived("register", "B", { name: "A" }) + derived("register", "A", { name: "B" })), "itself"],
  [
    withUart(
      tags({ cluster: tags({ name: "A", addressOffset: 0 }) + derived("cluster", "UART.A", { name: "B" }) }),
    ),
    "nested",
  ],
  ["{}", "is not XML"],
  ["<html></html>", "no <device>"],
  [SVD.replace("0x40001000", "far"), '"TIM1" needs a whole number as its <baseAddress>'],
  [SVD.replace('derivedFrom="TIM0"', 'derivedFrom="TIM9"'), 'cannot be derived from "TIM9"'],
  [SVD.replace("<dim>2", "<dim>99999999"), "more than 20000 elements"],
])("a bad file is refused: $1", ([text, problem]) => {
  expect(() => load(parseSvd(text))).toThrow(problem);
});

test("any text in any element gives a module that loads, or a RangeError", () => {
  const places = [...SVD.matchAll(/(?<=>)[^<>\n]+(?=<\/)/g)];
  const texts = fc.oneof(
    fc.string(),
    fc.constantFrom("class", "constructor", "IRQ", "SR", "9", "-1", "*/ x("),
  );
  const property = fc.property(fc.constantFrom(...places), texts, ({ 0: old, index }, text) => {
    try {
      load(parseSvd(SVD.slice(0, index) + text + SVD.slice(index + old.length)));
    } catch (error) {
      expect(error).toBeInstanceOf(RangeError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.for([
  ["STM32F103", "USART2"],
  ["nrf52833", "PWM1"],
])("the %s's %s agrees with the reader that checks the drivers", WITH_REFERENCE, ([chip, name]) => {
  const text = gunzipSync(
    readFileSync(join(process.env.SOLDER_REFERENCE, "svd", `${chip}.svd.gz`)),
  ).toString();
  const all = parseSvd(text);
  expect(writeRegisters(all)).toContain(`export class ${name} `);
  const { base, offsets } = readSvd(chip).peripheral(name);
  const mine = all.find((each) => each.name === name);
  expect(mine.base).toBe(base);
  expect(mine.registers().map(({ offset }) => offset)).toEqual(
    expect.arrayContaining(Object.values(offsets)),
  );
});
