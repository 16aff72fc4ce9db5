import type { Entry } from "../targets/entry.js";
import type { Option } from "./option.js";
import type { Setting, Settings } from "./settings.js";

export const UPDATE = "update";
/** A package may be named `update` too. An option of the section whose name that has taken goes by this, which no package can have. */
const DISPLACED = "@update";

export function isUpdateOption({ owner, declaration }: Option): boolean {
  return (owner === UPDATE || owner === DISPLACED) && declaration === undefined;
}

/** What comes before the name of that member of the section. */
export function ownerInSection(settings: Settings, name: string): string {
  return settings.has(`${DISPLACED}.${name}`) ? DISPLACED : UPDATE;
}

export function updateSetting(settings: Settings, name: string): Setting {
  return settings.get(`${ownerInSection(settings, name)}.${name}`);
}

/**
 * Comes after the packages' options. In an app with no section, another file that sets `update.NAME` means a package that is
 * not installed.
 */
export function declareUpdateOptions(settings: Settings, app: Entry | undefined): void {
  const isSettableIn = (file: string): boolean => app?.get(UPDATE) !== undefined || file === app?.file;
  for (const option of updateOptions()) {
    const owner = settings.has(`${UPDATE}.${option.name}`) ? DISPLACED : UPDATE;
    settings.declare({ ...option, owner, isSettableIn });
  }
}

function updateOptions(): Omit<Option, "owner">[] {
  return [
    {
      name: "key",
      help: "The ECDSA P-256 key that signs images. Setting it turns updates on. With a public one, the build signs nothing",
      type: "path",
    },
    { name: "version", help: "The image's version, such as 1.2.3", type: "string" },
    {
      name: "securityCounter",
      help: "A device refuses an image with a lower one than it has confirmed",
      type: "integer",
      least: 0,
      most: 0xffff_ffff,
      value: 0,
    },
    {
      name: "board",
      help: "A device of another name refuses the image. Unset, it is the target's",
      type: "string",
    },
    {
      name: "bootloaderSize",
      help: "The flash that is kept for the bootloader. Unset, it is 32K",
      type: "bytes",
      least: 1024,
    },
    {
      name: "slotSize",
      help: "The size of each slot. Unset, it is the largest that fits",
      type: "bytes",
      least: 1024,
    },
    {
      name: "storeSize",
      help: "What is kept for stores at the end of the flash. Unset, it is 16K, and at least two sectors",
      type: "bytes",
    },
    {
      name: "externalFlash",
      help: "A module whose openFlash() gives the block device for the second slot and the scratch area",
      type: "path",
    },
    {
      name: "bootloaderFlash",
      help: "Another such module, for the bootloader, which has little room for a driver",
      type: "path",
    },
    { name: "externalAddress", help: "Where on that device they start", type: "bytes", value: 0 },
    { name: "externalSize", help: "How much of that device they may take", type: "bytes", least: 1024 },
    {
      name: "externalSectorSize",
      help: "The least that it erases",
      type: "bytes",
      least: 256,
      multipleOf: 256,
      value: 4096,
    },
  ];
}
