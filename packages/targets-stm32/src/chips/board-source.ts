import { lineOf, portOf } from "./board-pins.js";
import type { BoardWriter } from "./board-writer.js";
import type { BoardContext } from "./family.js";
import type { BoardPlan } from "./plan.js";
import type { ChipRoute } from "./routes.js";
import { hex, literal, member } from "./source.js";
import { flashSizeOf } from "./tables.js";
import { unitNamed } from "./uses.js";

function consolePinOf({ pin, alternate }: ChipRoute): object {
  return { name: pin, port: portOf(pin), line: lineOf(pin), alternate };
}

function analogPinsOf({ chip, pins }: BoardContext): string[] {
  const found: string[] = [];
  for (const [pin, signal] of unitNamed(chip, "ADC1").signals) {
    if (/^IN\d+$/.test(signal) && pins.has(pin)) found[Number(signal.slice(2))] = pin;
  }
  return Array.from(found, (pin) => pin ?? "");
}

function writeTables(writer: BoardWriter, context: BoardContext): void {
  const { chip, family, pins } = context;
  const { source } = writer;
  const { lines, ...pinout } = pins.pinout;
  writer.getter("chipName", "string", chip.name.slice(0, -2).toUpperCase());
  writer.getter("flashSize", "number", hex(flashSizeOf(chip)));
  writer.table(
    "pinout",
    "stm32.Pinout",
    source.constant("PINOUT", "stm32.Pinout", { lines: lines.map(hex), ...pinout }),
  );
  writer.table("serialRoutes", "stm32.SerialRoutes", writer.routes("serial", "stm32.SerialRoutes"));
  writer.table("i2cRoutes", "stm32.I2cRoutes", writer.routes("i2c", "stm32.I2cRoutes"));
  writer.table("spiRoutes", "stm32.SpiRoutes", writer.routes("spi", "stm32.SpiRoutes"));
  writer.table("pwmRoutes", "readonly stm32.PwmRoute[]", writer.pwmRoutes());
  writer.table(
    "analogPins",
    "readonly string[]",
    source.constant("ANALOG_PINS", "readonly string[]", analogPinsOf(context)),
  );
  writer.table("converterUnit", "stm32.Unit", writer.unitNamed("ADC1"));
  writer.table("crcUnit", "stm32.Unit", writer.unitNamed("CRC"));
  writer.table("spareTimer", "stm32.Unit", writer.unitNamed(family.timersOf(chip).spare));
}

/** What only some boards have. The others inherit members that throw, and link no driver. */
function writeOptional(writer: BoardWriter, { led, button, generator, peripherals }: BoardPlan): void {
  if (led) {
    const pin = `pin: this.pinAt(${portOf(led.pin)}, ${lineOf(led.pin)})`;
    writer.override("get led(): stm32.LedWiring", `{ ${pin}${led.activeLow ? ", activeLow: true" : ""} }`);
  }
  if (button) writer.override("get button(): stm32.ButtonWiring", literal(button));
  if (peripherals.includes("trace")) writer.override("trace(): stm32.TracePort", "this.openTrace()");
  if (peripherals.includes("qspi")) {
    const routes = writer.share("qspiRoutes", writer.routes("qspi", "stm32.QspiRoutes"));
    writer.override("qspi(pins: stm32.QspiPins): stm32.QspiPort", `this.openQspi(pins, ${routes.text})`);
  }
  if (peripherals.includes("can")) {
    const routes = writer.share("canRoutes", writer.routes("can", "stm32.CanRoutes"));
    writer.override("can(pins: stm32.CanPins): stm32.CanPort", `this.openCan(pins, ${routes.text})`);
  }
  if (peripherals.includes("analogOut")) {
    const routes = writer.share("analogOutRoutes", writer.routes("analogOut", "stm32.AnalogOutRoutes"));
    writer.override("analogOut(pin: string): stm32.AnalogOutPort", `this.openAnalogOut(pin, ${routes.text})`);
  }
  if (generator) {
    const unit = writer.share("generator", writer.unit(generator));
    writer.override("random(): stm32.RandomPort", `this.openRandom(${unit.text})`);
  }
}

/** The board's module: its chip's rows, and a subclass of its family's board that hands them to the drivers. */
export function writeBoard(
  writer: BoardWriter,
  context: BoardContext,
  plan: BoardPlan,
  className: string,
): string {
  const { board, chip, family } = context;
  const { source, members } = writer;
  const { tx, rx } = plan.console;
  source.constant("CLOCKS", "stm32.ClockPlan", {
    ...plan.clocks,
    pllSettings: plan.clocks.pllSettings.map(hex),
  });
  const wiring = {
    console: writer.unit(tx.unit),
    tx: consolePinOf(tx),
    rx: consolePinOf(rx),
    timer: writer.unitNamed(family.timersOf(chip).clock),
  };
  writer.share("wiring", source.constant("WIRING", "stm32.Wiring", wiring));
  source.constant("PERIPHERALS", "readonly stm32.Peripheral[]", plan.peripherals);
  members.push(
    `  readonly name = ${literal(board.name)};`,
    member(
      "constructor(bus: stm32.Bus, processor: stm32.Processor)",
      `super(bus, processor, CLOCKS, WIRING, ${plan.hasRtcCrystal});`,
    ),
  );
  writer.override("has(peripheral: stm32.Peripheral): boolean", "PERIPHERALS.includes(peripheral)");
  writeOptional(writer, plan);
  writeTables(writer, context);
  family.writeMembers(writer, context, plan);
  source.add(
    `export class ${className} extends stm32.Stm32${family.name}Board {\n${members.join("\n\n")}\n}`,
  );
  source.add(`/** Starts the clocks and the console. */
export function createBoard(bus: stm32.Bus, processor: stm32.Processor): stm32.Board {
  return new ${className}(bus, processor);
}`);
  return source.toString();
}
