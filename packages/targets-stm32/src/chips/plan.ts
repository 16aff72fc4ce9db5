import type { BoardDescription, Peripheral } from "@solder-os/hal";
import type { ClockPlan } from "../drivers/clock-tree.js";
import { SWO_PIN } from "../drivers/trace.js";
import { MHZ } from "./clock-search.js";
import type { BoardContext } from "./family.js";
import { type ChipRoute, chooseRoutes, routeConsole, routesOf } from "./routes.js";
import type { ChipUnit } from "./tables.js";
import { findUnit, SIGNALS, type Use, unitNamed, unitsFor } from "./uses.js";

/** By the reference manual's note on the AHB's clock, as others quote it. */
const SLOWEST_ETHERNET_HZ = 25 * MHZ;
const ALWAYS: readonly Peripheral[] = [
  "pinInterrupt",
  "serial",
  "i2c",
  "i2cSlave",
  "spi",
  "spiSlave",
  "analogIn",
  "pwm",
  "watchdog",
  "flash",
  "power",
  "crc",
  "ticker",
];

/** What a board has, once its description has been checked against its chip. */
export interface BoardPlan extends Pick<BoardDescription, "led" | "button"> {
  readonly clocks: ClockPlan;
  readonly oscillatorPin?: string;
  readonly hasRtcCrystal: boolean;
  readonly console: Record<"tx" | "rx", ChipRoute>;
  readonly rmiiPins?: readonly string[];
  /** Absent if it would have no clock. */
  readonly generator?: ChipUnit;
  readonly peripherals: readonly Peripheral[];
}

/** Takes the pins of an oscillator, and returns that of its input. Where a signal has no GPIO, it may have a pin of its own. */
function useOscillator(context: BoardContext, field: string, signals: readonly string[]): string | undefined {
  const { chip, family, pins, refuse } = context;
  const found = signals.map((signal) => routesOf(context, [unitNamed(chip, "RCC")], signal).at(-1)?.pin);
  const hasOwnPins = family.hasOscillatorPins && signals[0] === "OSC_IN";
  if (found.includes(undefined) && !hasOwnPins)
    refuse(field, `this package has no pin for ${signals[found.indexOf(undefined)]}. Remove this.`);
  for (const pin of found) if (pin !== undefined) pins.use(field, pin);
  return found[0];
}

function useOscillatorPins(context: BoardContext): string | undefined {
  const { input, crystal, rtcCrystal } = context.board.clock;
  if (rtcCrystal) useOscillator(context, "clock.rtcCrystal", ["OSC32_IN", "OSC32_OUT"]);
  if (input !== undefined) return useOscillator(context, "clock.input", ["OSC_IN"]);
  return crystal === undefined ? undefined : useOscillator(context, "clock.crystal", ["OSC_IN", "OSC_OUT"]);
}

/** A signal that has only one pin need not be named. */
function routeEthernet(
  context: BoardContext,
  chosen: Readonly<Record<string, string>>,
  coreHz: number,
): string[] {
  const { chip, refuse } = context;
  const units = unitsFor(context, "ethernet");
  const lack = findUnit(chip, "ETH") ? "no driver for its Ethernet" : "no Ethernet";
  if (units.length === 0) refuse("ethernet", `the ${chip.name.toUpperCase()} has ${lack}. Remove this.`);
  if (coreHz < SLOWEST_ETHERNET_HZ)
    refuse("clock.frequency", "Ethernet needs a frequency of 25 MHz or more.");
  const roles = Object.keys(SIGNALS.ethernet);
  for (const role of Object.keys(chosen).filter((each) => !roles.includes(each))) {
    refuse(`ethernet.${role}`, `${JSON.stringify(role)} is unknown. Choose from: ${roles.join(", ")}.`);
  }
  return Object.entries(SIGNALS.ethernet).map(([role, signal]) => {
    const routes = routesOf(context, units, signal);
    if (chosen[role] === undefined && routes.length !== 1) {
      const advice = `Give "${role}" as one of: ${routes.map(({ pin }) => pin).join(", ")}.`;
      refuse(
        "ethernet",
        `Ethernet needs a pin for ${signal}. ${routes.length ? advice : "This package has none."}`,
      );
    }
    const name = chosen[role] ?? routes[0].pin;
    return chooseRoutes(context, `ethernet.${role}`, name, `Ethernet's ${signal}`, routes)[0].pin;
  });
}

function hasQspi(context: BoardContext): boolean {
  const { sclk, ssel, io0, io1 } = SIGNALS.qspi;
  const units = unitsFor(context, "qspi");
  return [sclk, ssel, io0, io1].every((signal) => routesOf(context, units, signal).length > 0);
}

export function planBoard(context: BoardContext): BoardPlan {
  const { board, chip, family, pins } = context;
  if (board.traits?.length) context.refuse("traits", "an STM32 board has no traits. Remove this.");
  if (board.led?.common) context.refuse("led.common", "only an nRF52 board's LED can have this. Remove it.");
  const clocks = family.solveClocks(context);
  const oscillatorPin = useOscillatorPins(context);
  const console = routeConsole(context, unitsFor(context, "serial"));
  const rmiiPins = board.ethernet && routeEthernet(context, board.ethernet, clocks.coreHz);
  const led = board.led && { ...board.led, pin: pins.use("led.pin", board.led.pin) };
  const button = board.button && { ...board.button, pin: pins.use("button.pin", board.button.pin) };
  const rng = findUnit(chip, "RNG");
  const generator = rng && family.setsUp(rng) && family.clocksGenerator?.(clocks) ? rng : undefined;
  const hasRtcCrystal = board.clock.rtcCrystal === true;
  const offers = (peripheral: Peripheral): boolean => family.peripherals.includes(peripheral);
  const reaches = (use: Use, signal: string): boolean =>
    routesOf(context, unitsFor(context, use), signal).length > 0;
  const optional: [Peripheral, unknown][] = [
    ["dma", offers("dma")],
    ["button", button],
    ["qspi", hasQspi(context)],
    ["can", reaches("can", "TX") && reaches("can", "RX")],
    ["analogOut", reaches("analogOut", "OUT1") || reaches("analogOut", "OUT2")],
    ["rtc", hasRtcCrystal],
    ["lowPowerTicker", offers("lowPowerTicker") && hasRtcCrystal],
    ["random", generator],
    ["trace", offers("trace") && pins.has(SWO_PIN)],
    ["ethernet", rmiiPins],
  ];
  const peripherals = [...ALWAYS, ...optional.filter(([, isThere]) => isThere).map(([name]) => name)];
  return { clocks, oscillatorPin, hasRtcCrystal, console, rmiiPins, led, button, generator, peripherals };
}
