import { type RegisterBlock, type RegisterSpec, SimError } from "@solder-os/sim";
import { FlashKey } from "../drivers/flash.js";

/** KEYR, which clears that bit of the block's CR. */
export function keyRegister(offset: number, lock: number, block: () => RegisterBlock): RegisterSpec {
  return {
    offset,
    access: "write-only",
    write(key, previous) {
      const expected = previous === FlashKey.first ? FlashKey.second : FlashKey.first;
      if (key !== expected || !block().has("CR", lock))
        throw new SimError("that key locks the flash for good");
      block().setBits("CR", lock, key === FlashKey.first);
    },
  };
}
