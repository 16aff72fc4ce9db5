import { board } from "@solder-os/board";

const AIRCR = 0xe000_ed0c;
const KEY_AND_SYSRESETREQ = 0x05fa_0004;

export function resetChip(): never {
  const { bus } = board.chip();
  for (;;) bus.write32(AIRCR, KEY_AND_SYSRESETREQ);
}
