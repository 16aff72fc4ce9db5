import { crc32 } from "node:zlib";
import {
  EthernetCable,
  type Machine,
  RegisterBlock,
  type RegisterSpec,
  type Scheduled,
  SimError,
} from "@solder-os/sim";
import { ETH_UNIT } from "../drivers/ethernet.js";
import { OWNED_BY_DMA, RDES0, RDES1, TDES0 } from "../drivers/ethernet-rings.js";
import {
  BASE,
  DMA,
  DMA_DMABMR,
  DMA_DMAIER,
  DMA_DMAOMR,
  DMA_DMASR,
  IRQ,
  MAC,
  MAC_MACCR,
  MAC_MACFFR,
  MAC_MACMIIAR,
  MMC,
  RCC_AHB1ENR,
  SYSCFG_PMC,
} from "../f429-registers.js";
import { bitsOf, type RccModel } from "./rcc.js";

const MDIO_NS = 40e3;
const SIZE_MASK = 0x1fff;
const WHOLE_AND_CHAINED = TDES0.FS | TDES0.LS | TDES0.TCH;

function plainRegisters(offsets: Readonly<Record<string, number>>): Record<string, RegisterSpec> {
  return Object.fromEntries(Object.entries(offsets).map(([name, offset]) => [name, { offset }]));
}

/** The MAC and its DMA, for chained descriptors of one frame each. Sticking PA1 takes the PHY's clock away. */
export function mapEthernet(machine: Machine, rcc: RccModel, signals: readonly string[]): EthernetCable {
  const cable = new EthernetCable(machine.time);
  const { phy } = cable;
  const { bus } = machine;
  const clocked = rcc.attach(ETH_UNIT, reset);
  const next = { send: 0, receive: 0 };
  let sending: Scheduled | undefined;

  function reset(): void {
    sending?.cancel();
    sending = undefined;
    mac.reset();
    dma.reset();
  }
  function descriptorAt(address: number): Int32Array {
    const bytes = bus.dma("ETH", address, 16);
    return new Int32Array(bytes.buffer, bytes.byteOffset, 4);
  }
  function resetBySoftware(): void {
    for (const signal of signals) machine.mux.require(signal);
    if (!rcc.syscfg?.has("PMC", SYSCFG_PMC.MII_RMII_SEL))
      throw new SimError("SYSCFG.PMC does not select RMII");
    if (~rcc.registers.get("AHB1ENR") & bitsOf(RCC_AHB1ENR))
      throw new SimError("the MAC lacks one of its clocks");
    if (machine.pin("PA1").state === undefined) reset();
  }
  function send(): void {
    if (sending || !dma.has("DMAOMR", DMA_DMAOMR.ST) || !mac.has("MACCR", MAC_MACCR.TE)) return;
    const descriptor = descriptorAt(next.send);
    if ((descriptor[0] & OWNED_BY_DMA) === 0) return;
    if (~descriptor[0] & WHOLE_AND_CHAINED) throw new SimError("the model takes only chained, whole frames");
    const mode = {
      fullDuplex: mac.has("MACCR", MAC_MACCR.DM),
      megabits: mac.has("MACCR", MAC_MACCR.FES) ? 100 : 10,
    };
    sending = phy.transmit(bus.dma("ETH", descriptor[2], descriptor[1] & SIZE_MASK), mode, () => {
      sending = undefined;
      descriptor[0] &= ~OWNED_BY_DMA;
      next.send = descriptor[3];
      if (descriptor[0] & TDES0.IC) dma.setBits("DMASR", DMA_DMASR.TS | DMA_DMASR.NIS);
      send();
    });
  }
  function accepts(destination: Buffer): boolean {
    if (destination.every((byte) => byte === 0xff)) return true;
    if (destination[0] & 1 && mac.has("MACFFR", MAC_MACFFR.HM)) {
      const hash = [0, 1, 2, 3, 4, 5].reduce((sum, bit) => sum * 2 + ((crc32(destination) >> bit) & 1), 0);
      return mac.has(hash < 32 ? "MACHTLR" : "MACHTHR", 1 << (hash & 31));
    }
    return (
      destination.readUInt32LE(0) === mac.get("MACA0LR") && destination.readUInt16LE(4) === mac.get("MACA0HR")
    );
  }
  function receive(frame: Uint8Array, isDamaged: boolean): void {
    const isOn = dma.has("DMAOMR", DMA_DMAOMR.SR) && mac.has("MACCR", MAC_MACCR.RE) && !rcc.stopped;
    if (!isOn || !accepts(Buffer.from(frame.subarray(0, 6)))) return;
    const descriptor = descriptorAt(next.receive);
    if ((descriptor[0] & OWNED_BY_DMA) === 0) return;
    if ((descriptor[1] & RDES1.RCH) === 0) throw new SimError("the model takes only chained descriptors");
    const buffer = bus.dma("ETH", descriptor[2], descriptor[1] & SIZE_MASK);
    buffer.set(frame.subarray(0, buffer.length));
    const last = frame.length + 4 <= buffer.length ? RDES0.LS : 0;
    descriptor[0] = ((frame.length + 4) << 16) | RDES0.FS | last | (isDamaged ? RDES0.ES : 0);
    next.receive = descriptor[3];
    dma.setBits("DMASR", DMA_DMASR.RS | DMA_DMASR.NIS);
  }
  function commandPhy(value: number, previous: number): void {
    if (previous & MAC_MACMIIAR.MB) throw new SimError("the PHY is busy");
    const divider = [42, 62, 16, 26, 102][mac.field("MACMIIAR", MAC_MACMIIAR.CR)];
    if (!(rcc.coreHz / divider <= 2.5e6)) throw new SimError("MDC would run above 2.5 MHz");
    const register = mac.field("MACMIIAR", MAC_MACMIIAR.MR);
    machine.time.after(MDIO_NS, () => {
      if (value & MAC_MACMIIAR.MW) phy.write(register, mac.get("MACMIIDR"));
      else mac.set("MACMIIDR", phy.read(register));
      mac.setBits("MACMIIAR", MAC_MACMIIAR.MB, false);
    });
  }
  const mac: RegisterBlock = new RegisterBlock<string>({
    name: "Ethernet_MAC",
    base: BASE.Ethernet_MAC,
    size: 0x100,
    clocked,
    registers: {
      ...plainRegisters(MAC),
      MACCR: { offset: MAC.MACCR, bits: bitsOf(MAC_MACCR) },
      MACMIIAR: { offset: MAC.MACMIIAR, bits: bitsOf(MAC_MACMIIAR), write: commandPhy },
    },
  });
  const dma: RegisterBlock = new RegisterBlock<string>({
    name: "Ethernet_DMA",
    base: BASE.Ethernet_DMA,
    size: 0x100,
    clocked,
    registers: {
      ...plainRegisters(DMA),
      DMABMR: {
        offset: DMA.DMABMR,
        bits: bitsOf(DMA_DMABMR),
        write(value) {
          if (value & DMA_DMABMR.SR) resetBySoftware();
        },
      },
      DMATPDR: { offset: DMA.DMATPDR, write: send },
      DMASR: { offset: DMA.DMASR, clearedByOne: -1 },
      DMAOMR: {
        offset: DMA.DMAOMR,
        bits: bitsOf(DMA_DMAOMR),
        write(value, previous) {
          if (value & ~previous & DMA_DMAOMR.ST) next.send = dma.get("DMATDLAR");
          if (value & ~previous & DMA_DMAOMR.SR) next.receive = dma.get("DMARDLAR");
        },
      },
    },
    update() {
      const causes = dma.get("DMASR") & dma.get("DMAIER") & ~DMA_DMASR.NIS;
      machine.core.nvic.setLine(IRQ.ETH, causes !== 0 && dma.has("DMAIER", DMA_DMAIER.NISE));
    },
  });
  bus.map(mac);
  bus.map(dma);
  bus.map(
    new RegisterBlock({
      name: "Ethernet_MMC",
      base: BASE.Ethernet_MMC,
      size: 0x100,
      clocked,
      registers: plainRegisters(MMC),
    }),
  );
  phy.onFrame = receive;
  return cable;
}
