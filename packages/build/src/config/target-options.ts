import { LEAST_STACK } from "../targets/resolve.js";
import type { Target } from "../targets/target.js";
import type { Option } from "./option.js";

export const ARRANGEMENTS = ["FULL", "OTA", "MBR", "NONE"] as const;
export type Arrangement = (typeof ARRANGEMENTS)[number];

/** The options that the build itself reads. */
export function targetOptions(target: Target): Option[] {
  const chip = target.platform === "cortex-m" ? target : undefined;
  const size = { type: "bytes", multipleOf: 8 } as const;
  const options: Omit<Option, "owner">[] = [
    {
      name: "labels",
      help: "The keys of target_overrides that apply, besides the target's names",
      type: "list",
      value: [],
      aliases: ["target.extra_labels", "target.features", "target.components"],
    },
    {
      name: "stackSize",
      help: "The size of the stack",
      ...size,
      least: LEAST_STACK,
      value: chip?.stackSize,
      aliases: ["rtos.main-thread-stack-size"],
    },
    {
      name: "interruptPriorities",
      help: "How many different priorities interrupts have, for the bound on the stack, if the app writes them to the NVIC itself",
      type: "integer",
      least: 1,
      value: 1,
    },
    {
      name: "resetOnFault",
      help: "Whether a fault resets the board after its report, instead of halting it",
      type: "boolean",
      value: false,
      aliases: ["platform.fatal-error-auto-reboot-enabled"],
    },
    {
      name: "stripErrorTexts",
      help: "Whether the texts of errors stay on the host, with short tokens in their place in the image",
      type: "boolean",
      value: false,
    },
    {
      name: "mistakes",
      help: "What type errors, calls that must throw and unknown pins do to a build",
      type: "string",
      choices: ["warn", "error", "ignore"],
      value: "warn",
    },
    {
      name: "bootloader",
      help: "A bootloader or SoftDevice to merge, as Intel HEX or a raw .bin",
      type: "path",
      aliases: ["target.bootloader_img"],
    },
    {
      name: "arrangement",
      help: "How much of the bootloader the image holds. Unset, a SOFTDEVICE label tells, or it is FULL",
      type: "string",
      choices: ARRANGEMENTS,
    },
    { name: "mbrSize", help: "The size of the bootloader's first stage, for OTA and MBR", ...size, least: 8 },
    {
      name: "bootloaderRam",
      help: "The bytes at the start of RAM that a bootloader keeps",
      ...size,
      value: 0,
    },
    {
      name: "holdsBootloader",
      help: "Whether the board comes with a bootloader at the start of flash, so that the app may not start there",
      type: "boolean",
      value: false,
    },
    {
      name: "appStart",
      help: "The app's address in flash. Unset, it is the first free sector after the bootloader",
      ...size,
      aliases: ["target.mbed_app_start"],
    },
    { name: "appOffset", help: "The same as appStart, but counted from the start of flash", ...size },
    {
      name: "appSize",
      help: "The most flash that the app may take",
      ...size,
      least: 8,
      aliases: ["target.mbed_app_size", "target.restrict_size"],
    },
  ];
  return options.map((option) => ({ ...option, owner: "target" }));
}
