import { type QspiCommand, type QspiLines, Status } from "@solder-os/hal";
import { QSPI_IFCONFIG0 } from "../registers/nrf52840.js";

/** A serial NOR flash command that the controller knows, and the field of IFCONFIG0 that chooses it. */
export interface FlashCommand {
  readonly opcode: number;
  readonly addressLines: QspiLines;
  /** The clocks between address and data, any mode byte included. */
  readonly waitCycles: number;
  readonly dataLines: QspiLines;
  readonly setting: number;
}

export const READS: readonly FlashCommand[] = [
  { opcode: 0x0b, addressLines: 1, waitCycles: 8, dataLines: 1, setting: QSPI_IFCONFIG0.READOC_FASTREAD },
  { opcode: 0x3b, addressLines: 1, waitCycles: 8, dataLines: 2, setting: QSPI_IFCONFIG0.READOC_READ2O },
  { opcode: 0xbb, addressLines: 2, waitCycles: 4, dataLines: 2, setting: QSPI_IFCONFIG0.READOC_READ2IO },
  { opcode: 0x6b, addressLines: 1, waitCycles: 8, dataLines: 4, setting: QSPI_IFCONFIG0.READOC_READ4O },
  { opcode: 0xeb, addressLines: 4, waitCycles: 6, dataLines: 4, setting: QSPI_IFCONFIG0.READOC_READ4IO },
];

export const WRITES: readonly FlashCommand[] = [
  { opcode: 0x02, addressLines: 1, waitCycles: 0, dataLines: 1, setting: QSPI_IFCONFIG0.WRITEOC_PP },
  { opcode: 0xa2, addressLines: 1, waitCycles: 0, dataLines: 2, setting: QSPI_IFCONFIG0.WRITEOC_PP2O },
  { opcode: 0x32, addressLines: 1, waitCycles: 0, dataLines: 4, setting: QSPI_IFCONFIG0.WRITEOC_PP4O },
  { opcode: 0x38, addressLines: 4, waitCycles: 0, dataLines: 4, setting: QSPI_IFCONFIG0.WRITEOC_PP4IO },
];

/** The value of IFCONFIG0 that forms the command, or `Status.unsupported`. */
export function settingFor(command: QspiCommand, known: readonly FlashCommand[]): number {
  const { instruction, address, alt, dummyCycles = 0, dataLines } = command;
  if (instruction?.lines !== 1 || address === undefined || (address.bytes !== 3 && address.bytes !== 4))
    return Status.unsupported;
  // The controller chooses the mode byte. It can stand only for the one that asks for no special mode.
  if (alt !== undefined && (alt.bytes !== 1 || alt.value !== 0xff)) return Status.unsupported;
  const waitCycles = dummyCycles + (alt === undefined ? 0 : (8 / alt.lines) | 0);
  for (let index = 0; index < known.length; index++) {
    const each = known[index];
    const sameLines = each.addressLines === address.lines && each.dataLines === dataLines;
    if (each.opcode === instruction.value && each.waitCycles === waitCycles && sameLines) {
      return each.setting | (address.bytes === 4 ? QSPI_IFCONFIG0.ADDRMODE_32BIT : 0);
    }
  }
  return Status.unsupported;
}
