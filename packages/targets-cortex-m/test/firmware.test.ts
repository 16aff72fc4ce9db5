import { expect, test } from "vitest";
import { locateFirmware } from "../src/index.js";

const START = 0x0800_0000;
const END = 0x0808_0000;

test.each([
  ["at the start of flash", 0, { [START + 32]: START + 0x1234 }, [START, START + 0x1234]],
  [
    "behind a bootloader",
    START + 0x8000,
    { [START + 0x8020]: START + 0x9000 },
    [START + 0x8000, START + 0x9000],
  ],
  ["nowhere in blank flash", 0, { [START + 32]: 0xffff_ffff }, [START, START]],
  ["anywhere, given another toolchain's table", 0, { [START + 32]: 0 }, [START, END]],
  ["anywhere, given a table in RAM", 0x2000_0000, {}, [START, END]],
])("places the image %s", (_, vtor, words, [start, end]) => {
  const bus = { read32: (address) => (address === 0xe000_ed08 ? vtor : words[address]) };
  expect(locateFirmware(bus, START, END - START)).toEqual({ start, end });
});
