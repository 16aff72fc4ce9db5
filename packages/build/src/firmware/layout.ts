import { failAt, type Setting, type Settings } from "../config/settings.js";
import { ARRANGEMENTS, type Arrangement } from "../config/target-options.js";
import { messageOf } from "../error.js";
import type { OnInput } from "../targets/discovery.js";
import { hex } from "../targets/fields.js";
import type { CortexMTarget, MemoryRegion } from "../targets/target.js";
import { readBootloader, softDeviceEnd } from "./bootloader.js";
import { edgeAbove, edgeBelow, edgesOf } from "./sectors.js";
import { endOf, type Segment, within } from "./segment.js";
import { vectorTableAlignment } from "./vector-table.js";

/** Where the app goes, and what else the image holds. */
export interface Layout {
  /** With the `flash`, `ram` and `stackSize` that are the app's. */
  readonly target: CortexMTarget;
  /** All of the chip's. */
  readonly flash: MemoryRegion;
  /** The parts of a bootloader that go into the image. */
  readonly bootloader: readonly Segment[];
  /** Room for one more such part, just after the app. */
  readonly bytesAfterImage?: number;
  /** With updates: the address of the words that the bootloader leaves. What else outlasts a reset lies between RAM and them. */
  readonly handOver?: number;
  /** How many handlers can be on the stack at once. */
  readonly interruptPriorities: number;
  /** Known once the program is compiled. One with no floats leaves the FPU off, and so takes less stack. */
  readonly usesFpu?: boolean;
  /** Also known once it is compiled. */
  readonly hasCoroutines?: boolean;
}

interface Span {
  readonly start: number;
  readonly end: number;
}

export function isRelocated({ target, flash }: Layout): boolean {
  return target.flash.origin !== flash.origin;
}

/** The app's address, if that is not the start of flash. */
export function appStartOf(layout: Layout | undefined): number | undefined {
  return layout && isRelocated(layout) ? layout.target.flash.origin : undefined;
}

/** Whether the image leaves the start of flash to what the chip already holds. */
export function needsBootloader(layout: Layout): boolean {
  return isRelocated(layout) && !layout.bootloader.some(({ address }) => address === layout.flash.origin);
}

function describe({ start, end }: Span): string {
  return `${hex(start)} to ${hex(end)}`;
}

/** Mbed chooses by a label such as SOFTDEVICE_S132_OTA. */
function chooseArrangement(settings: Settings): { arrangement: Arrangement; cause: Setting } {
  const [option, labels, file] = ["arrangement", "labels", "bootloader"].map((name) =>
    settings.get(`target.${name}`),
  );
  if (option.value !== undefined) return { arrangement: option.value as Arrangement, cause: option };
  const labelled = ARRANGEMENTS.filter((name) =>
    (labels.value as string[]).some((label) => new RegExp(`^SOFTDEVICE_(\\w+_)?${name}$`, "i").test(label)),
  );
  if (labelled.length > 1) failAt(labels, `the labels ask for ${labelled.join(" and ")}. Remove one.`);
  if (labelled.length === 1) return { arrangement: labelled[0], cause: labels };
  return { arrangement: file.value === undefined ? "NONE" : "FULL", cause: file };
}

/** What the app must keep clear of, and what the image may hold. */
function loadBootloader(
  target: CortexMTarget,
  settings: Settings,
  onInput: OnInput,
): { taken: Span[]; select(app: Span): Segment[] } {
  const { arrangement, cause } = chooseArrangement(settings);
  if (arrangement === "NONE") return { taken: [], select: () => [] };
  const [file, mbrSize] = [settings.get("target.bootloader"), settings.get("target.mbrSize").value];
  if (typeof file.value !== "string") {
    failAt(cause, `${arrangement} needs a bootloader or SoftDevice. Set "target.bootloader" to its file.`);
  }
  if (arrangement !== "FULL" && mbrSize === undefined) {
    failAt(cause, `${arrangement} splits the bootloader after its first stage. Set "target.mbrSize".`);
  }
  onInput(file.value);
  let segments: Segment[];
  try {
    segments = readBootloader(file.value, target);
  } catch (error) {
    failAt(file, `cannot merge ${file.value}: ${messageOf(error)}.`, "BAD_BOOTLOADER");
  }

  const { origin } = target.flash;
  const mbrEnd = origin + Number(mbrSize);
  if (arrangement === "MBR") {
    const mbr = within(segments, origin, mbrEnd);
    if (mbr.length === 0) failAt(file, `${file.value} holds no MBR. Use the full file.`, "BAD_BOOTLOADER");
    return { taken: [{ start: origin, end: mbrEnd }], select: () => mbr };
  }
  const inFlash = within(segments, origin, endOf(target.flash));
  const taken = inFlash.map((segment) => ({ start: segment.address, end: endOf(segment) }));
  const reservedEnd = softDeviceEnd(segments) ?? (arrangement === "OTA" ? mbrEnd : origin);
  if (reservedEnd > origin) taken.unshift({ start: origin, end: reservedEnd });
  return { taken, select: (app) => (arrangement === "OTA" ? within(segments, mbrEnd, app.start) : segments) };
}

/** The runs of whole sectors that hold nothing, so that erasing the app spares the bootloader. */
function freeSpans(taken: readonly Span[], target: CortexMTarget): Span[] {
  const edges = edgesOf(target.flash, target.sectors ?? [vectorTableAlignment(target)]);
  const spans: Span[] = [];
  let start = target.flash.origin;
  for (const span of taken) {
    spans.push({ start, end: edgeBelow(edges, span.start) });
    start = Math.max(start, edgeAbove(edges, span.end) ?? endOf(target.flash));
  }
  spans.push({ start, end: endOf(target.flash) });
  return spans.filter(({ start, end }) => start < end);
}

function chooseStart(target: CortexMTarget, settings: Settings, free: readonly Span[]): [number, Setting] {
  const [start, offset, file] = ["appStart", "appOffset", "bootloader"].map((name) =>
    settings.get(`target.${name}`),
  );
  const fromOffset = typeof offset.value === "number" ? target.flash.origin + offset.value : undefined;
  if (typeof start.value === "number") {
    if ((fromOffset ?? start.value) !== start.value) {
      failAt(offset, "target.appOffset and target.appStart disagree. Remove one.");
    }
    return [start.value, start];
  }
  if (fromOffset !== undefined) return [fromOffset, offset];
  const [largest] = free.toSorted((a, b) => b.end - b.start - (a.end - a.start));
  return largest
    ? [largest.start, file]
    : failAt(file, `${file.value} leaves no sector free for the app.`, "OVERLAP");
}

function placeApp(target: CortexMTarget, settings: Settings, taken: readonly Span[]): Span {
  const flash = { start: target.flash.origin, end: endOf(target.flash) };
  const free = freeSpans(taken, target);
  const [start, cause] = chooseStart(target, settings, free);
  const room = free.find((span) => span.start <= start && start < span.end);
  const advice = `The free flash is ${free.map(describe).join(", and ") || "none"}.`;
  if (start < flash.start || start >= flash.end) {
    failAt(cause, `an app at ${hex(start)} would lie outside the flash. ${advice}`);
  }
  if (room === undefined)
    failAt(cause, `an app at ${hex(start)} would overlap the bootloader's sectors. ${advice}`, "OVERLAP");
  if (start === flash.start && settings.get("target.holdsBootloader").value) {
    const problem = `the flash of ${target.name} starts with its bootloader, which an app at ${hex(start)} would replace.`;
    failAt(cause, `${problem} Set "target.appStart" to where that looks for the app.`, "OVERLAP");
  }
  const alignment = vectorTableAlignment(target);
  if (start !== flash.start && start % alignment !== 0) {
    const next = hex(start + alignment - (start % alignment));
    failAt(cause, `the app's vector table must lie at a multiple of ${alignment}. Start the app at ${next}.`);
  }
  const size = settings.get("target.appSize");
  const app = { start, end: typeof size.value === "number" ? start + size.value : room.end };
  if (app.end <= room.end) return app;
  return room.end === flash.end
    ? failAt(size, `an app from ${describe(app)} would lie outside the flash. ${advice}`)
    : failAt(
        size,
        `an app from ${describe(app)} would overlap the bootloader's sectors. ${advice}`,
        "OVERLAP",
      );
}

export function planLayout(target: CortexMTarget, settings: Settings, onInput: OnInput = () => {}): Layout {
  const { taken, select } = loadBootloader(target, settings, onInput);
  const app = placeApp(target, settings, taken);
  const ram = settings.get("target.bootloaderRam");
  const kept = taken.length > 0 || app.start !== target.flash.origin ? Number(ram.value) : 0;
  if (kept >= target.ram.size)
    failAt(ram, `this leaves the app none of ${target.ram.size} bytes of RAM.`, "OVERLAP");
  return {
    target: {
      ...target,
      flash: { origin: app.start, size: app.end - app.start },
      ram: { origin: target.ram.origin + kept, size: target.ram.size - kept },
      stackSize: Number(settings.get("target.stackSize").value),
    },
    flash: target.flash,
    bootloader: select(app),
    interruptPriorities: Number(settings.get("target.interruptPriorities").value),
  };
}
