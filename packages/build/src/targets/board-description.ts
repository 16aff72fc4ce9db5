import type { BoardDescription, Pull, Refuse } from "@solder-os/hal";
import type { Entry } from "./entry.js";
import type { Fields } from "./fields.js";
import { suggest } from "./suggest.js";

/** The fields that say how a chip is wired. */
export const WIRING_FIELDS = ["clock", "console", "led", "button", "pins", "ethernet", "traits"];

const HERTZ: Record<string, number> = { "": 1, k: 1e3, m: 1e6 };
const PULLS: readonly Pull[] = ["none", "up", "down"];

/** Takes 8000000, "8 MHz", "12.288MHz" or "8000 kHz". */
export function parseHertz(value: unknown): number | undefined {
  if (typeof value !== "number" && typeof value !== "string") return undefined;
  const match = /^(\d{1,10}(?:\.\d{1,9})?)\s*([km]?)(?:hz)?$/.exec(String(value).trim().toLowerCase());
  return match ? Math.round(Number(match[1]) * HERTZ[match[2]]) : undefined;
}

function hertzIn(entry: Entry | undefined): number | undefined {
  if (entry === undefined) return undefined;
  const hertz = parseHertz(entry.value);
  // A small number was meant as megahertz.
  if (hertz !== undefined && hertz >= 1000) return hertz;
  return entry.failAsNot(`a frequency with its unit, such as "${hertz || 8} MHz"`);
}

function pinIn(entry: Entry): string {
  return entry.text("the name of a pin");
}

function clockOf(fields: Fields): BoardDescription["clock"] {
  const [crystal, input, frequency, rtcCrystal, usb] = [
    "crystal",
    "input",
    "frequency",
    "rtcCrystal",
    "usb",
  ].map((name) => fields.find(`clock.${name}`));
  if (crystal && input) {
    const advice = "Remove one, or set the one that is inherited to null.";
    crystal.fail(`a board has a "crystal" or a clock "input", but not both. ${advice}`);
  }
  return {
    crystal: hertzIn(crystal),
    input: hertzIn(input),
    frequency: hertzIn(frequency),
    rtcCrystal: rtcCrystal?.flag(),
    usb: usb?.flag(),
  };
}

function pullIn(entry: Entry | undefined): Pull {
  if (entry === undefined) return "none";
  return PULLS.find((pull) => pull === entry.value) ?? entry.failAsNot('"none", "up" or "down"');
}

/** Checks the form of a board's fields. Only its chip's package can check what they say. */
export function describeBoard(fields: Fields, chip: string, packageName: string): BoardDescription {
  const part = (name: string, key: string): string => {
    const example = name === "console" ? '"tx" and "rx"' : '"pin"';
    const found = fields.find(`${name}.${key}`);
    return pinIn(
      found ?? (fields.find(name) ?? fields.target).fail(`a board needs "${name}" with its ${example}.`),
    );
  };
  const switchOf = (name: string): BoardDescription["led"] =>
    fields.find(name) && {
      pin: part(name, "pin"),
      activeLow: fields.find(`${name}.activeLow`)?.flag() ?? false,
    };
  const pinsIn = (name: string): Record<string, string> =>
    Object.fromEntries(
      fields.membersOf(name).map((entry) => {
        if (!/^[A-Za-z]\w*$/.test(entry.key))
          entry.fail(
            `the name ${JSON.stringify(entry.key)} must be a letter, and then letters, digits or "_".`,
          );
        return [entry.key, pinIn(entry)];
      }),
    );
  const [led, button] = ["led", "button"].map(switchOf);
  const common = fields.find("led.common");
  return {
    name: fields.target.key,
    chip,
    package: packageName,
    clock: clockOf(fields),
    console: { tx: part("console", "tx"), rx: part("console", "rx") },
    led: led && { ...led, common: common && pinIn(common) },
    button: button && { ...button, pull: pullIn(fields.find("button.pull")) },
    pins: pinsIn("pins"),
    ethernet: fields.find("ethernet") && pinsIn("ethernet"),
    traits: fields.find("traits")?.names(),
  };
}

/** Fails at the field, or at the nearest to it that the board gives. */
export function refusalFor(fields: Fields): Refuse {
  return (path, problem, known = []) => {
    const entry = fields.find(path) ?? fields.find(path.split(".")[0]) ?? fields.target;
    const { value } = entry;
    return entry.fail(problem + (typeof value === "string" ? suggest(value, known, "") : ""));
  };
}
