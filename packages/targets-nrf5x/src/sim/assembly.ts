import { type Machine, type ModelOptions, SimError, type UartLines, UartPeer } from "@solder-os/sim";
import { CONSOLE_BAUD_RATE } from "@solder-os/targets-cortex-m";
import { mapItm } from "@solder-os/targets-cortex-m/sim";
import type { ConsolePins } from "../boards/nrf-board.js";
import {
  ANY,
  BASE,
  POWER,
  POWER_RESETREAS,
  SPI,
  SPI_CONFIG,
  SPI_ENABLE,
  SPIS,
  SPIS_ENABLE,
  TWI,
  TWI_ENABLE,
} from "../registers/common.js";
import {
  CLOCK,
  CLOCK_TRACECONFIG,
  BASE as NRF52_BASE,
  SPIM,
  SPIM_ENABLE,
  TWIM_ENABLE,
  TWIS,
  TWIS_ENABLE,
} from "../registers/nrf52.js";
import { BASE as RADIO_BASE } from "../registers/radio.js";
import { SPI as UNNAMED_SPI } from "../registers/unnamed.js";
import { addAdc, addSaadc } from "./analog.js";
import { ChipModel, type ChipSpec } from "./chip.js";
import { addClock } from "./clock.js";
import { addFlash, addRandom } from "./data.js";
import { addGpiote, addPpi } from "./gpiote.js";
import { addInformation } from "./information.js";
import { bitsOf, PeripheralModel } from "./peripheral.js";
import { addPwm } from "./pwm.js";
import { QspiModel } from "./qspi.js";
import { RadioModel } from "./radio.js";
import { addSpiMaster, addSpiSlave } from "./spi.js";
import { addRtc, addTimer, addWatchdog } from "./timers.js";
import { TwiModel } from "./twi.js";
import { addTwiSlave } from "./twis.js";
import { UartModel } from "./uart.js";

const TRACE_CLOCK_HZ = 32e6;
const RESET_FLAGS: Readonly<Record<string, number>> = {
  watchdog: POWER_RESETREAS.DOG,
  program: POWER_RESETREAS.SREQ,
  pin: POWER_RESETREAS.RESETPIN,
};

/** Once SPIM or TWIM has run beside a GPIOTE input, the fast clock stays on until the block's power is cycled. */
function addAnomaly89(chip: ChipModel, block: PeripheralModel): void {
  let usedDma = false;
  const noteUse = (): void => {
    usedDma = true;
  };
  block.onTask(SPIM.TASKS_START, noteUse, SPIM_ENABLE.ENABLE_Enabled);
  for (const task of [TWI.TASKS_STARTRX, TWI.TASKS_STARTTX])
    block.onTask(task, noteUse, TWIM_ENABLE.ENABLE_Enabled);
  block.onWrite(UNNAMED_SPI.POWER, (powered) => {
    if (block.mode !== 0) throw new SimError(`${block.name} loses its power while it is enabled`);
    if (!powered) usedDma = false;
  });
  chip.keepFastClock(() => usedDma && chip.pinEventChannels.size > 0);
}

/** The block that is SPI, SPIM, SPIS, TWI, TWIM or TWIS, as ENABLE says and as far as the instance has them. */
function addInstance(chip: ChipModel, index: number, base: number): void {
  const { isNrf52 } = chip;
  const hasI2c = index < 2;
  const hasSlave = isNrf52 || index === 1;
  const tables = [
    ANY,
    SPI,
    hasI2c ? TWI : {},
    isNrf52 ? { ...SPIM, ...UNNAMED_SPI } : {},
    hasSlave ? SPIS : {},
    hasI2c && isNrf52 ? TWIS : {},
  ];
  const block = new PeripheralModel(chip, `SPI${index}`, base, tables);
  const modes = new Map<number, boolean>([
    [SPI_ENABLE.ENABLE_Enabled, true],
    [SPIM_ENABLE.ENABLE_Enabled, isNrf52],
    [SPIS_ENABLE.ENABLE_Enabled, hasSlave],
    [TWI_ENABLE.ENABLE_Enabled, hasI2c],
    [TWIM_ENABLE.ENABLE_Enabled, hasI2c && isNrf52],
    [TWIS_ENABLE.ENABLE_Enabled, hasI2c && isNrf52],
  ]);
  block.onWrite(ANY.ENABLE, (mode) => {
    if (mode !== 0 && !modes.get(mode)) throw new SimError(`this instance has no mode ${mode}`);
  });
  block.limit(SPI.CONFIG, bitsOf(SPI_CONFIG));
  for (const offset of [SPI.TXD, SPIS.ORC, SPIS.DEF]) block.limit(offset, 0xff);
  for (const offset of [SPIM.RXD_MAXCNT, SPIM.TXD_MAXCNT]) block.limit(offset, chip.spec.chip.dmaLimit);
  if (chip.spec.chip.name === "nRF52832") addAnomaly89(chip, block);
  addSpiMaster(chip, block);
  if (hasSlave) addSpiSlave(chip, block);
  if (hasI2c) new TwiModel(chip, block);
  if (hasI2c && isNrf52) addTwiSlave(chip, block);
}

function addNrf52Peripherals(chip: ChipModel, clock: PeripheralModel): void {
  addInstance(chip, 2, NRF52_BASE.SPI2);
  addTimer(chip, "TIMER3", NRF52_BASE.TIMER3, 32);
  addRtc(chip, "RTC2", NRF52_BASE.RTC2);
  addSaadc(chip);
  chip.keepFastClock(() => clock.has(CLOCK.TRACECONFIG, CLOCK_TRACECONFIG.TRACEMUX_Serial));
  for (const [index, base] of chip.spec.chip.pwms.entries()) addPwm(chip, `PWM${index}`, base);
  mapItm(chip.machine, () => {
    if (!clock.has(CLOCK.TRACECONFIG, CLOCK_TRACECONFIG.TRACEMUX_Serial))
      throw new SimError("no pin has the function SWO");
    return TRACE_CLOCK_HZ;
  });
  if (chip.spec.chip.name === "nRF52840") new QspiModel(chip);
  if (chip.spec.chip.name === "nRF52832") return;
  addTimer(chip, "TIMER4", RADIO_BASE.TIMER4, 32);
  new RadioModel(chip);
}

export function assemble(spec: ChipSpec, console: ConsolePins, options: ModelOptions): Machine {
  const chip = new ChipModel(spec, options);
  const { machine } = chip;
  const clock = addClock(chip);
  addGpiote(chip);
  addPpi(chip);
  addTimer(chip, "TIMER0", BASE.TIMER0, 32);
  addTimer(chip, "TIMER1", BASE.TIMER1, spec.chip.timerBits);
  addTimer(chip, "TIMER2", BASE.TIMER2, spec.chip.timerBits);
  addRtc(chip, "RTC0", BASE.RTC0);
  addRtc(chip, "RTC1", BASE.RTC1);
  machine.flagReset = (cause) => {
    clock.set(POWER.RESETREAS, clock.get(POWER.RESETREAS) | (RESET_FLAGS[cause] ?? 0));
  };
  addWatchdog(chip, () => {
    machine.flagReset("watchdog");
    machine.onReset("watchdog");
  });
  const nvmc = addFlash(chip);
  if (chip.isNrf52) addInformation(chip, nvmc);
  addRandom(chip);
  const uarts = spec.chip.uarts.map((base, index) => new UartModel(chip, `UART${index}`, base));
  addInstance(chip, 0, BASE.SPI0);
  addInstance(chip, 1, BASE.SPI1);
  if (chip.isNrf52) addNrf52Peripherals(chip, clock);
  else addAdc(chip);
  const linesOf = ({ tx, rx }: ConsolePins): UartLines => ({ tx: machine.pins[tx], rx: machine.pins[rx] });
  const peer = new UartPeer(machine.time, linesOf(console), { baudRate: CONSOLE_BAUD_RATE });
  if (options.findsConsole) uarts[0].onNextEnable = (pins) => peer.moveTo(linesOf(pins));
  machine.console = peer;
  return machine;
}
