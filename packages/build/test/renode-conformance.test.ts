// @needs renode
// @reads docs
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build, run } from "../src/index.js";
import { folderWith } from "./harness.js";
import { BOARDS, sampleSiblings, WITH_RENODE } from "./renode/harness.js";

const SUITES_BY_ROW = {
  "Clock, dispatcher": "clock",
  "Digital in and out": "gpio",
  "Pin interrupts": "pinInterrupt",
  Serial: "serial",
  I2C: "i2c",
  "SPI master": "spi",
  "SPI slave": "spiSlave",
  QSPI: "qspi",
  "Analog in": "analogIn",
  "DMA, analog sampling": "dma",
  PWM: "pwm",
  Ticker: "ticker",
  "Low-power ticker": "lowPowerTicker",
  Watchdog: "watchdog",
  RTC: "rtc",
  "Random bytes": "random",
  "Internal flash": "flash",
  "Sleep and its locks": "power",
  "Hardware CRC": "crc",
  "ITM and SWO": "trace",
  Ethernet: "emac",
};

const pathOf = (name) => join(import.meta.dirname, "renode", name);

/** The rows, with the heading, of the table in docs/boards.md that starts with this word. */
function tableOf(firstHeading) {
  const page = readFileSync(new URL("../../../docs/boards.md", import.meta.url), "utf8");
  const [table] = page.match(new RegExp(`^\\| ${firstHeading} (.+\\n)+`, "m"));
  const rows = table.trim().split("\n");
  return rows
    .map((row) => row.split("|").map((cell) => cell.replaceAll("`", "").trim()))
    .map((row) => row.slice(1));
}

/** How the names start of the cases that the page says Renode cannot judge on this board. */
function unjudgedOn(target) {
  const family = target.match(/[fg]\d/)?.[0].toUpperCase();
  const chips = ["All", ...(target.startsWith("nrf") ? ["nRF52"] : ["STM32", family]), target];
  return tableOf("Cases")
    .filter(([, where]) => where.split(", ").some((each) => chips.includes(each)))
    .map(([start]) => start);
}

function markedOn(target) {
  const [heading, ...rows] = tableOf("Peripheral");
  const marked = rows.filter((row) => row[heading.indexOf(target)].includes("Renode"));
  return marked.map(([name]) => SUITES_BY_ROW[name]);
}

async function runCases(target, signal) {
  const entry = pathOf(target.startsWith("nrf") ? "nrf52.ts" : "stm32.ts");
  const app = await build({ entry, target, out: folderWith() });
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const printed = Promise.all([text(stdout), text(stderr)]);
  const renode = { files: [pathOf("bench.repl"), pathOf("bench.py")] };
  const status = await run(app, { stdout, stderr, virtualTime: true, renode, signal }).catch(String);
  stdout.end();
  stderr.end();
  const [output, log] = await printed;
  expect(status, output + log).toBe(0);
  const results = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const { total } = results.pop();
  expect(results, log).toHaveLength(total);
  return results;
}

/** They are in renode/solder.json. */
const SMALL_CHIPS = ["g0b1re", "f103rc"];

test.for([...BOARDS, ...SMALL_CHIPS])(
  "%s passes every case in Renode, but for just those that docs/boards.md lists",
  WITH_RENODE,
  async (target, context) => {
    if (SMALL_CHIPS.includes(target))
      skipUnlessSampled(context, { oneIn: 3, orChanged: ["packages/targets-stm32/renode"] });
    sampleSiblings(context, target);
    const results = await runCases(target, context.signal);
    const cases = results.filter(({ message }) => !message.startsWith("the chip has no "));
    const starts = unjudgedOn(target);
    const isListed = ({ name }) => starts.some((start) => name.startsWith(start));
    const hasPassed = ({ outcome }) => outcome === "passed";

    expect(cases.filter((each) => isListed(each) === hasPassed(each))).toEqual([]);
    expect(starts.filter((start) => !cases.some(({ name }) => name.startsWith(start)))).toEqual([]);
    const suites = new Set(cases.filter(hasPassed).map(({ name }) => name.split(":")[0]));
    for (const sharesRow of ["dispatcher", "sampler"]) suites.delete(sharesRow);
    expect(markedOn(target).sort()).toEqual([...suites].sort());
  },
);
