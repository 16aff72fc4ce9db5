import type { Option } from "./option.js";

export const UPDATE = "update";

/** A package may have the same name, and options of its own. */
export function isUpdateOption({ owner, declaration }: Option): boolean {
  return owner === UPDATE && declaration === undefined;
}

/** The members of the `update` section. */
export function updateOptions(): Option[] {
  const options: Omit<Option, "owner">[] = [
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
      help: "The flash that is kept for the bootloader. Unset, it is 32K, or 64K with an external flash",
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
  return options.map((option) => ({ ...option, owner: UPDATE }));
}
