import { type Machine, RegisterBlock, registerArray, SimError } from "@solder-os/sim";
import { DCB, DCB_DEMCR, ITM, ITM_STIM, ITM_TCR, ITM_UNLOCK, TPIU, TPIU_SPPR } from "../registers.js";

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;

/**
 * Adds the ITM, the TPIU and DEMCR, which fill `machine.traced`. The FIFO holds one packet. `traceHz` is asked at
 * each packet, and should throw if the chip has not routed its SWO pin.
 */
export function mapItm(machine: Machine, traceHz: () => number): void {
  const debug = new RegisterBlock({
    name: "DCB",
    base: DCB.DEMCR,
    size: 4,
    registers: { DEMCR: { offset: 0, bits: DCB_DEMCR.TRCENA } },
  });
  const clocked = (): boolean => debug.has("DEMCR", DCB_DEMCR.TRCENA);
  const tpiu = new RegisterBlock({
    name: "TPIU",
    base: TPIU.ACPR,
    size: TPIU.FFCR + 4 - TPIU.ACPR,
    clocked,
    registers: {
      ACPR: { offset: 0, bits: 0x1fff },
      SPPR: { offset: TPIU.SPPR - TPIU.ACPR, bits: 3, reset: 1 },
      FFCR: { offset: TPIU.FFCR - TPIU.ACPR, bits: 0x102, reset: 0x102 },
    },
  });

  function requireUnlocked(): void {
    if (itm.get("LAR") !== ITM_UNLOCK) throw new SimError("the ITM is locked");
  }
  function send(port: number, value: number, length: number): void {
    if (!itm.has("TCR", ITM_TCR.ITMENA) || !itm.has("TER", 1 << port)) return;
    if (itm.has("TCR", ITM_TCR.BUSY)) throw new SimError("the FIFO is full, so the packet is lost");
    if (tpiu.get("SPPR") !== TPIU_SPPR.NRZ) throw new SimError("the model has only the NRZ protocol");
    const bitNs = (1e9 * (tpiu.get("ACPR") + 1)) / traceHz();
    itm.setBits("TCR", ITM_TCR.BUSY);
    machine.time.after((length + 1) * BITS_PER_BYTE * bitNs, () => {
      for (let index = 0; index < length; index++) machine.traced[port].push((value >>> (index * 8)) & 0xff);
      itm.setBits("TCR", ITM_TCR.BUSY, false);
    });
  }
  const itm: RegisterBlock = new RegisterBlock<string>({
    name: "ITM",
    base: ITM.STIM0,
    size: 0x1000,
    clocked,
    registers: {
      ...registerArray("STIM", 32, (port) => ({
        offset: port * 4,
        widths: [8, 16, 32],
        read: () =>
          itm.has("TCR", ITM_TCR.ITMENA) && !itm.has("TCR", ITM_TCR.BUSY) ? ITM_STIM.FIFOREADY : 0,
        write: (value, _previous, bits) => send(port, value, bits / 8),
      })),
      TER: { offset: ITM.TER - ITM.STIM0, write: requireUnlocked },
      TCR: {
        offset: ITM.TCR - ITM.STIM0,
        bits: ITM_TCR.ITMENA | ITM_TCR.TraceBusID | ITM_TCR.BUSY,
        readOnlyBits: ITM_TCR.BUSY,
        write: requireUnlocked,
      },
      LAR: { offset: ITM.LAR - ITM.STIM0, access: "write-only" },
    },
  });
  for (const block of [debug, tpiu, itm]) machine.bus.map(block);
}
