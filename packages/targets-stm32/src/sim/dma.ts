import {
  type AccessBits,
  type Machine,
  type Region,
  RegisterBlock,
  type RegisterSpec,
  type Scheduled,
  SimError,
} from "@solder-os/sim";
import { type DmaRoute, MEMORY } from "../dma/requests.js";
import { Direction, flagShiftOf, interruptOfStream, STREAM_STRIDE } from "../dma/stream.js";
import { DMA1, DMA2 } from "../families/f4/fixed-units.js";
import { DMA_S0CR as CR, DMA, DMA_LISR, DMA_S0FCR } from "../registers.js";
import type { Unit } from "../units.js";
import { DmaRequests } from "./dma-requests.js";
import { bitsOf, type RccModel } from "./rcc.js";

const ITEM_NS = 30;
const STREAMS = [0, 1, 2, 3, 4, 5, 6, 7];
const FLAG_BITS = STREAMS.slice(0, 4).reduce(
  (all, stream) => all | (bitsOf(DMA_LISR) << flagShiftOf(stream)),
  0,
);
/** All that may change in CR while a stream runs. */
const LIVE_BITS = CR.EN | CR.TEIE | CR.HTIE | CR.TCIE;
const CAUSES = [
  [CR.TEIE, DMA_LISR.TEIF0],
  [CR.HTIE, DMA_LISR.HTIF0],
  [CR.TCIE, DMA_LISR.TCIF0],
];
const APB1 = { start: 0x4000_0000, end: 0x4000_8000 };
const CORE_COUPLED = { start: 0x1000_0000, end: 0x1001_0000 };

const isWithin = (range: { start: number; end: number }, address: number): boolean =>
  address >= range.start && address < range.end;

interface Transfer {
  readonly stream: number;
  readonly request: string;
  readonly length: number;
}

/** One controller, with single transfers of one size on both sides. It has no bursts and no second buffer. */
class DmaModel {
  readonly #machine: Machine;
  readonly #requests: DmaRequests;
  readonly #routes: readonly DmaRoute[];
  readonly #controller: number;
  readonly #registers: RegisterBlock;
  readonly #running = new Map<number, Transfer>();
  #next: Scheduled | undefined;

  constructor(
    machine: Machine,
    rcc: RccModel,
    requests: DmaRequests,
    routes: readonly DmaRoute[],
    unit: Unit,
  ) {
    this.#routes = routes;
    this.#machine = machine;
    this.#requests = requests;
    this.#controller = unit === DMA1 ? 1 : 2;
    const clearing = (offset: number, flags: string): RegisterSpec => ({
      offset,
      bits: FLAG_BITS,
      access: "write-only",
      write: (value) => {
        this.#registers.setBits(flags, value, false);
        for (const stream of STREAMS) this.#signal(stream);
      },
    });
    this.#registers = new RegisterBlock<string>({
      name: unit.name,
      base: unit.base,
      size: 0x400,
      clocked: rcc.attach(unit, () => {
        this.#running.clear();
        this.#registers.reset();
        for (const stream of STREAMS) this.#signal(stream);
      }),
      registers: {
        LISR: { offset: DMA.LISR, access: "read-only" },
        HISR: { offset: DMA.HISR, access: "read-only" },
        LIFCR: clearing(DMA.LIFCR, "LISR"),
        HIFCR: clearing(DMA.HIFCR, "HISR"),
        ...Object.assign({}, ...STREAMS.map((stream) => this.#registersOf(stream))),
      },
    });
    machine.bus.map(this.#registers);
    requests.onRaise(() => this.#schedule());
    rcc.onChange(() => {
      if (rcc.stopped && this.#running.size > 0)
        throw new SimError(`${unit.name} lost its clock in a transfer`);
    });
  }

  #registersOf(stream: number): Record<string, RegisterSpec> {
    const first = stream * STREAM_STRIDE;
    const write = (): void => {
      if (this.#running.has(stream)) throw new SimError("the stream is running");
    };
    return {
      [`S${stream}CR`]: {
        offset: first + DMA.S0CR,
        bits: bitsOf(CR),
        write: (value, previous) => this.#control(stream, value, previous),
      },
      [`S${stream}NDTR`]: { offset: first + DMA.S0NDTR, bits: 0xffff, write },
      [`S${stream}PAR`]: { offset: first + DMA.S0PAR, write },
      [`S${stream}M0AR`]: { offset: first + DMA.S0M0AR, write },
      [`S${stream}FCR`]: {
        offset: first + DMA.S0FCR,
        reset: 0x21,
        bits: bitsOf(DMA_S0FCR),
        readOnlyBits: DMA_S0FCR.FS,
        write,
      },
    };
  }

  #field(stream: number, mask: number): number {
    return this.#registers.field(`S${stream}CR`, mask);
  }

  #flags(stream: number): number {
    return (this.#registers.get(stream < 4 ? "LISR" : "HISR") >>> flagShiftOf(stream)) & bitsOf(DMA_LISR);
  }

  #flag(stream: number, flag: number): void {
    this.#registers.setBits(stream < 4 ? "LISR" : "HISR", flag << flagShiftOf(stream));
    this.#signal(stream);
  }

  #signal(stream: number): void {
    const raised = CAUSES.some(([enable, flag]) => this.#field(stream, enable) && this.#flags(stream) & flag);
    this.#machine.core.nvic.setLine(interruptOfStream(this.#controller, stream), raised);
  }

  #control(stream: number, value: number, previous: number): void {
    if (previous & CR.EN && (value ^ previous) & ~LIVE_BITS) throw new SimError("the stream is running");
    if (value & ~previous & CR.EN) this.#start(stream);
    // A stream that is stopped early says that it is complete.
    if (previous & ~value & CR.EN) this.#end(stream, DMA_LISR.TCIF0);
    this.#signal(stream);
  }

  #start(stream: number): void {
    const registers = this.#registers;
    const size = this.#field(stream, CR.PSIZE);
    const length = registers.get(`S${stream}NDTR`);
    if (this.#flags(stream) !== 0) throw new SimError("the flags of the last transfer must be cleared first");
    if (length === 0) throw new SimError("the stream has no items to move");
    if (size > 2 || size !== this.#field(stream, CR.MSIZE))
      throw new SimError("the model needs one size on both sides");
    if ((registers.get(`S${stream}PAR`) | registers.get(`S${stream}M0AR`)) & ((1 << size) - 1))
      throw new SimError("an address is not aligned to the items' size");
    this.#running.set(stream, { stream, request: this.#requestOf(stream), length });
    this.#schedule();
  }

  #requestOf(stream: number): string {
    const direction = this.#field(stream, CR.DIR);
    if (direction > Direction.copy) throw new SimError("that direction is reserved");
    if (direction === Direction.copy) {
      if (this.#controller === 1) throw new SimError("only DMA2 can copy memory");
      if (this.#field(stream, CR.CIRC)) throw new SimError("a copy cannot be circular");
      return MEMORY;
    }
    const channel = this.#field(stream, CR.CHSEL);
    const route = this.#routes.find(
      (each) =>
        each.request !== MEMORY &&
        each.controller === this.#controller &&
        each.stream === stream &&
        each.channel === channel,
    );
    if (route === undefined)
      throw new SimError(`the model has no request on channel ${channel} of this stream`);
    if ([...this.#running.values()].some(({ request }) => request === route.request))
      throw new SimError(`another stream serves ${route.request} already`);
    return route.request;
  }

  #end(stream: number, flag: number): void {
    this.#running.delete(stream);
    this.#registers.setBits(`S${stream}CR`, CR.EN, false);
    this.#flag(stream, flag);
  }

  /** The most urgent of the streams that are asked, and of those the lowest. */
  #chosen(): Transfer | undefined {
    const asked = [...this.#running.values()].filter(
      ({ request }) => request === MEMORY || this.#requests.has(request),
    );
    return asked.sort(
      (a, b) => this.#field(b.stream, CR.PL) - this.#field(a.stream, CR.PL) || a.stream - b.stream,
    )[0];
  }

  #schedule(): void {
    if (this.#next || this.#running.size === 0 || !this.#chosen()) return;
    this.#next = this.#machine.time.after(ITEM_NS, () => {
      const transfer = this.#chosen();
      if (transfer) this.#move(transfer);
      this.#next = undefined;
      this.#schedule();
    });
  }

  #move({ stream, request, length }: Transfer): void {
    const registers = this.#registers;
    const bytes = 1 << this.#field(stream, CR.PSIZE);
    const left = registers.get(`S${stream}NDTR`) - 1;
    const offset = (length - left - 1) * bytes;
    const peripheral = registers.get(`S${stream}PAR`) + this.#field(stream, CR.PINC) * offset;
    const memory = registers.get(`S${stream}M0AR`) + this.#field(stream, CR.MINC) * offset;
    const isReached = this.#controller === 2 || isWithin(APB1, peripheral);
    if (!isReached || isWithin(CORE_COUPLED, peripheral) || isWithin(CORE_COUPLED, memory)) {
      this.#end(stream, DMA_LISR.TEIF0);
      return;
    }
    this.#requests.withdraw(request);
    const isOutward = this.#field(stream, CR.DIR) === Direction.toPeripheral;
    this.#store(isOutward ? peripheral : memory, bytes, this.#load(isOutward ? memory : peripheral, bytes));
    const isCircular = this.#field(stream, CR.CIRC) === 1;
    registers.set(`S${stream}NDTR`, left === 0 && isCircular ? length : left);
    if (left === length >> 1) this.#flag(stream, DMA_LISR.HTIF0);
    if (left === 0 && isCircular) this.#flag(stream, DMA_LISR.TCIF0);
    else if (left === 0) this.#end(stream, DMA_LISR.TCIF0);
  }

  #regionAt(address: number): Region | undefined {
    return this.#machine.bus.regions.find(({ base, size }) => address >= base && address < base + size);
  }

  #load(address: number, bytes: number): number {
    const region = this.#regionAt(address);
    if (region)
      return region.read(address - region.base, (bytes * 8) as AccessBits) & (-1 >>> (32 - bytes * 8));
    const item = this.#machine.bus.dma(this.#registers.name, address, bytes, { reachesFlash: true });
    return item.reduceRight((value, byte) => (value << 8) | byte, 0);
  }

  #store(address: number, bytes: number, value: number): void {
    const region = this.#regionAt(address);
    if (region) {
      region.write(address - region.base, value >>> 0, (bytes * 8) as AccessBits);
      return;
    }
    const item = this.#machine.bus.dma(this.#registers.name, address, bytes);
    for (let index = 0; index < bytes; index++) item[index] = value >>> (index * 8);
  }
}

/** Both controllers. Returns their lines, for the peripherals' models. */
export function mapDma(machine: Machine, rcc: RccModel, routes: readonly DmaRoute[]): DmaRequests {
  const requests = new DmaRequests();
  for (const unit of [DMA1, DMA2]) new DmaModel(machine, rcc, requests, routes, unit);
  return requests;
}
