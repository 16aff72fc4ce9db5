import type { BoardWriter } from "../../chips/board-writer.js";
import type { BoardContext, Family } from "../../chips/family.js";
import type { BoardPlan } from "../../chips/plan.js";
import { type Code, columnsOf } from "../../chips/source.js";
import type { ChipUnit } from "../../chips/tables.js";
import { findUnit, unitNamed, unitsFor } from "../../chips/uses.js";
import type { DmaRoute } from "../../dma/requests.js";
import { limitsOf } from "./limits.js";
import { describeForRenode } from "./renode.js";
import { COPIES, requestsOf } from "./requests.js";
import { solveClocks } from "./solver.js";

/** By ST's headers. The tables give every chip that bit. */
const WITH_RTC_GATE = /^stm32f4(1[023]|23)/;
/** In order of preference, so that PWM keeps the timers with the most pins. */
const SAMPLING_TIMERS = ["TIM8", "TIM2", "TIM3"];

function writeRequests(
  writer: BoardWriter,
  name: string,
  units: readonly ChipUnit[],
  first: readonly DmaRoute[] = [],
): Code {
  const columns = columnsOf([...first, ...requestsOf(units)], ["request", "controller", "stream", "channel"]);
  const rows = writer.rows("dmaRoutesIn", `${name}_requests`, "stm32.DmaColumns", columns);
  return writer.source.function(`${name}Requests`, "stm32.DmaRoute[]", rows);
}

function writeSampling(writer: BoardWriter, { chip }: BoardContext, converter: ChipUnit): Code {
  const triggers = SAMPLING_TIMERS.flatMap((name) => {
    const timer = findUnit(chip, name);
    const input = converter.triggers.find(
      ([each, source]) => /_EXT_/.test(each) && source === `${name}_TRGO`,
    );
    return timer && input ? { timer: writer.unit(timer), code: Number(input[0].replace(/\D/g, "")) } : [];
  });
  const requests = writeRequests(writer, "sampler", [converter]);
  return writer.source.function("sampling", "stm32.Sampling", {
    converter: writer.unit(converter),
    triggers,
    requests,
  });
}

function writeMembers(writer: BoardWriter, context: BoardContext, { rmiiPins }: BoardPlan): void {
  const { chip } = context;
  const [serial, spi] = [unitsFor(context, "serial"), unitsFor(context, "spi")];
  // A second converter leaves the first free for single reads.
  const converter = findUnit(chip, "ADC2") ?? unitNamed(chip, "ADC1");
  const others = chip.units.filter((unit) => ![...serial, ...spi, converter].includes(unit));
  const requests = "readonly stm32.DmaRoute[]";
  writer.table("sampling", "stm32.Sampling", writeSampling(writer, context, converter));
  writer.table("serialRequests", requests, writeRequests(writer, "serial", serial));
  writer.table("spiRequests", requests, writeRequests(writer, "spi", spi));
  writer.table("otherRequests", requests, writeRequests(writer, "other", others, COPIES));
  if (rmiiPins) {
    const pins = writer.share("rmiiPins", writer.source.constant("RMII_PINS", "readonly string[]", rmiiPins));
    writer.override("ethernet(): stm32.EmacPort", `this.openEthernet(${pins.text})`);
  }
}

export const F4: Family = {
  name: "f4",
  fields: { fpu: true, uf2Family: "0x57755a57", mbedLabels: ["M4", "LIKE_CORTEX_M4", "RTOS_M4_M7"] },
  openocd: "target/stm32f4x.cfg",
  uses: {
    can: /^CAN1?$/,
    analogOut: /^DAC1$/,
    serial: /^US?ART\d+$/,
    i2c: /^I2C\d$/,
    spi: /^SPI\d$/,
    qspi: /^QUADSPI$/,
    // The timers of one channel are left out, and so are the tickers'.
    pwm: /^TIM([12348]|12)$/,
    ethernet: /^ETH$/,
  },
  peripherals: ["dma", "trace", "lowPowerTicker"],
  setsUp: ({ name }) =>
    /^(ADC[12]|CRC|DBGMCU|DMA[12]|EXTI|FLASH|GPIO.|IWDG|PWR|RCC|RNG|RTC|SYSCFG)$/.test(name),
  timersOf: () => ({ clock: "TIM5", spare: "TIM9" }),
  solveClocks: ({ board, chip, refuse }) => ({
    ...solveClocks(limitsOf(chip.name), board.clock, refuse),
    hasRtcGate: WITH_RTC_GATE.test(chip.name),
  }),
  clocksGenerator: ({ pllSettings }) => pllSettings.length > 0,
  writeMembers,
  describeForRenode,
};
