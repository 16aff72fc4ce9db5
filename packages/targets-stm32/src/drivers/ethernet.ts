import type { Alarm, Dispatcher, Processor } from "@solder-os/hal";
import { BaseEmac } from "@solder-os/targets-cortex-m";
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
  SYSCFG,
  SYSCFG_PMC,
} from "../f429-registers.js";
import { field } from "../fields.js";
import { enableClock, modify, resetUnit } from "../rcc.js";
import { RCC, RCC_APB2ENR, BASE as SHARED_BASE } from "../registers.js";
import type { Claim, Resources } from "../resources.js";
import type { Unit } from "../units.js";
import { DescriptorRing } from "./ethernet-rings.js";

export const ETH_UNIT: Unit = {
  name: "ETH",
  base: BASE.Ethernet_MAC,
  interrupt: IRQ.ETH,
  clockRegister: SHARED_BASE.RCC + RCC.AHB1ENR,
  resetRegister: SHARED_BASE.RCC + RCC.AHB1RSTR,
  clockMask: RCC_AHB1ENR.ETHMACEN,
  traits: 0,
};
export const ETH_FUNCTION = 11;
/** The chip's 96-bit serial number. */
export const UNIQUE_ID = 0x1fff_7a10;

const CLOCKS = RCC_AHB1ENR.ETHMACEN | RCC_AHB1ENR.ETHMACTXEN | RCC_AHB1ENR.ETHMACRXEN;
const RUNNING = MAC_MACCR.RE | MAC_MACCR.TE;
const BURST_BEATS = 8;
/** Unless they are masked, the counters of frames interrupt when they are half full. */
const RECEIVE_COUNTERS = 0x0002_0060;
const TRANSMIT_COUNTERS = 0x0020_c000;
const TIMEOUT_US = 100_000;
const LINK_POLL_US = 250_000;
/** They outlast four cycles of the MAC's clock at 10 Mbit/s. */
const SETTLING_READS = 128;

/** The code of the divider that keeps MDC at or under 2.5 MHz. */
function mdcRangeFor(coreHz: number): number {
  if (coreHz < 35_000_000) return 2;
  if (coreHz < 60_000_000) return 3;
  if (coreHz < 100_000_000) return 0;
  return coreHz < 150_000_000 ? 1 : 4;
}

/** The MAC, on RMII, with a standard PHY at address 0. The PHY has no interrupt line, so its link is polled. */
export class Stm32Ethernet extends BaseEmac {
  readonly macAddress = new Uint8Array(6);
  readonly #resources: Resources;
  readonly #pins: readonly string[];
  readonly #claim: Claim;
  readonly #sending: DescriptorRing;
  readonly #receiving: DescriptorRing;
  readonly #linkAlarm: Alarm;
  #isLinkDue = true;

  constructor(resources: Resources, processor: Processor, dispatcher: Dispatcher, pins: readonly string[]) {
    super(dispatcher);
    const { bus, clock, interrupts } = resources;
    this.#resources = resources;
    this.#pins = pins;
    this.#sending = new DescriptorRing(bus, processor, 2);
    this.#receiving = new DescriptorRing(bus, processor, 4);
    this.#claim = resources.claim([ETH_UNIT.name, ...pins]);
    this.#linkAlarm = clock.createAlarm(() => {
      this.#isLinkDue = true;
      this.task.post();
    });
    // A locally administered address, with the serial number folded into its last five bytes.
    this.macAddress[0] = 0x02;
    for (let index = 0; index < 12; index++) this.macAddress[1 + (index % 5)] ^= bus.read8(UNIQUE_ID + index);
    interrupts.setHandler(IRQ.ETH, () => {
      this.#writeDma(DMA.DMASR, DMA_DMASR.TS | DMA_DMASR.RS | DMA_DMASR.NIS);
      this.task.post();
    });
  }

  override close(): void {
    super.close();
    this.#claim.held = false;
  }

  protected start(): boolean {
    const resources = this.#resources;
    const { bus } = resources;
    resources.power.lockDeepSleep("Ethernet");
    // The interface must be chosen before the MAC has its clocks.
    enableClock(bus, SHARED_BASE.RCC + RCC.APB2ENR, RCC_APB2ENR.SYSCFGEN);
    modify(bus, SHARED_BASE.SYSCFG + SYSCFG.PMC, 0, SYSCFG_PMC.MII_RMII_SEL);
    for (const name of this.#pins) {
      const pin = resources.pin(name);
      pin.makeFast();
      pin.configureAlternate(ETH_FUNCTION, "push-pull", "none");
    }
    enableClock(bus, SHARED_BASE.RCC + RCC.AHB1ENR, CLOCKS);
    // The reset ends only if the PHY's 50 MHz clock arrives.
    this.#writeDma(DMA.DMABMR, DMA_DMABMR.SR);
    if (!resources.waitWhile(BASE.Ethernet_DMA + DMA.DMABMR, DMA_DMABMR.SR, DMA_DMABMR.SR, TIMEOUT_US))
      return false;
    bus.write32(BASE.Ethernet_MMC + MMC.MMCRIMR, RECEIVE_COUNTERS);
    bus.write32(BASE.Ethernet_MMC + MMC.MMCTIMR, TRANSMIT_COUNTERS);
    this.#startMac();
    this.#startDma();
    this.#isLinkDue = true;
    resources.interrupts.enable(IRQ.ETH);
    return true;
  }

  protected stop(): void {
    const resources = this.#resources;
    this.#linkAlarm.cancel();
    resources.interrupts.disable(IRQ.ETH);
    resetUnit(resources.bus, ETH_UNIT);
    modify(resources.bus, SHARED_BASE.RCC + RCC.AHB1ENR, CLOCKS, 0);
    for (const name of this.#pins) resources.pin(name).disconnect();
    resources.power.unlockDeepSleep("Ethernet");
  }

  protected service(): void {
    if (!this.#isLinkDue) return;
    this.#isLinkDue = false;
    this.checkLink();
    this.#linkAlarm.set(this.#resources.clock.nowUs() + LINK_POLL_US);
  }

  protected readPhy(register: number): number {
    if (!this.#commandPhy(register, 0)) return 0;
    const value = this.#resources.bus.read32(BASE.Ethernet_MAC + MAC.MACMIIDR) & 0xffff;
    // With no PHY to drive it, MDIO stays high.
    return value === 0xffff ? 0 : value;
  }

  protected writePhy(register: number, value: number): void {
    this.#resources.bus.write32(BASE.Ethernet_MAC + MAC.MACMIIDR, value);
    this.#commandPhy(register, MAC_MACMIIAR.MW);
  }

  protected setMode(is100Mbit: boolean, isFullDuplex: boolean): void {
    this.#writeSettled(
      BASE.Ethernet_MAC + MAC.MACCR,
      RUNNING | (is100Mbit ? MAC_MACCR.FES : 0) | (isFullDuplex ? MAC_MACCR.DM : 0),
    );
  }

  protected writeFilter(): void {
    this.#writeSettled(BASE.Ethernet_MAC + MAC.MACHTHR, this.filterWord(32, true));
    this.#writeSettled(BASE.Ethernet_MAC + MAC.MACHTLR, this.filterWord(0, true));
  }

  protected putFrame(frame: Uint8Array, length: number): number {
    const status = this.#sending.put(frame, length);
    this.#writeDma(DMA.DMATPDR, 0);
    return status;
  }

  protected takeFrame(buffer: Uint8Array): number {
    const length = this.#receiving.take(buffer);
    this.#writeDma(DMA.DMARPDR, 0);
    return length;
  }

  #startMac(): void {
    const [a, b, c, d, e, f] = this.macAddress;
    this.#writeSettled(BASE.Ethernet_MAC + MAC.MACA0HR, e | (f << 8));
    this.#writeSettled(BASE.Ethernet_MAC + MAC.MACA0LR, a | (b << 8) | (c << 16) | (d << 24));
    this.#writeSettled(BASE.Ethernet_MAC + MAC.MACFFR, MAC_MACFFR.HM);
    this.setMode(true, true);
  }

  #startDma(): void {
    const { SR, ST, TSF, RSF } = DMA_DMAOMR;
    this.#sending.reset("send");
    this.#receiving.reset("receive");
    this.#writeDma(DMA.DMABMR, field(DMA_DMABMR.PBL, BURST_BEATS));
    this.#writeDma(DMA.DMATDLAR, this.#sending.address);
    this.#writeDma(DMA.DMARDLAR, this.#receiving.address);
    this.#writeDma(DMA.DMAIER, DMA_DMAIER.TIE | DMA_DMAIER.RIE | DMA_DMAIER.NISE);
    this.#writeSettled(BASE.Ethernet_DMA + DMA.DMAOMR, SR | ST | TSF | RSF);
  }

  #commandPhy(register: number, direction: number): boolean {
    const { MB, CR, MR } = MAC_MACMIIAR;
    const address = BASE.Ethernet_MAC + MAC.MACMIIAR;
    this.#resources.bus.write32(
      address,
      field(MR, register) | field(CR, mdcRangeFor(this.#resources.coreHz)) | direction | MB,
    );
    return this.#resources.waitWhile(address, MB, MB, TIMEOUT_US);
  }

  /** An erratum: a write is lost if it follows another to the same register too closely. */
  #writeSettled(address: number, value: number): void {
    const { bus } = this.#resources;
    bus.write32(address, value);
    for (let read = 0; read < SETTLING_READS; read++) bus.read32(address);
  }

  #writeDma(offset: number, value: number): void {
    this.#resources.bus.write32(BASE.Ethernet_DMA + offset, value);
  }
}
