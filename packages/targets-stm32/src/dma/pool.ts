import type { Bus, Interrupts } from "@solder-os/hal";
import { DMA1, DMA2 } from "../families/f4/fixed-units.js";
import { field } from "../fields.js";
import { enableUnit } from "../rcc.js";
import { DMA_S0CR } from "../registers.js";
import type { DmaRoute } from "./requests.js";
import { DmaStream } from "./stream.js";

interface Choice {
  readonly stream: DmaStream;
  readonly channel: number;
}

/** A request's claim on whichever of its streams is free. Nothing here allocates, so a handler may use it. */
export class DmaChannel {
  /** The stream that it has now. */
  stream: DmaStream | undefined = undefined;
  readonly #interrupts: Interrupts;
  readonly #choices: readonly Choice[];
  readonly #handler: () => void;
  #selection = 0;

  constructor(interrupts: Interrupts, choices: readonly Choice[], handler: () => void) {
    this.#interrupts = interrupts;
    this.#choices = choices;
    this.#handler = handler;
  }

  acquire(): DmaStream | undefined {
    const state = this.#interrupts.mask();
    for (const { stream, channel } of this.#choices) {
      if (this.stream !== undefined || !stream.isFree()) continue;
      stream.owner = this.#handler;
      this.stream = stream;
      this.#selection = field(DMA_S0CR.CHSEL, channel);
      this.#interrupts.enable(stream.interrupt);
    }
    this.#interrupts.restore(state);
    return this.stream;
  }

  start(control: number, peripheralAddress: number, memoryAddress: number, count: number): void {
    this.stream?.start(control | this.#selection, peripheralAddress, memoryAddress, count);
  }

  /** Stops the stream, and lets others have it. */
  release(): void {
    const state = this.#interrupts.mask();
    const { stream } = this;
    if (stream !== undefined) {
      stream.stop();
      this.#interrupts.disable(stream.interrupt);
      stream.owner = undefined;
      this.stream = undefined;
    }
    this.#interrupts.restore(state);
  }
}

/** Shares the streams out. A controller keeps its clock from its first use, since an app's own driver may need it. */
export class DmaPool {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #streams: DmaStream[] = [];

  constructor(bus: Bus, interrupts: Interrupts) {
    this.#bus = bus;
    this.#interrupts = interrupts;
  }

  /** The handler runs for the interrupts of the stream that the channel has, and may run for no reason. */
  channel(routes: readonly DmaRoute[], request: string, handler: () => void): DmaChannel {
    const choices: Choice[] = [];
    for (const route of routes) {
      if (route.request === request) choices.push({ stream: this.#streamOf(route), channel: route.channel });
    }
    return new DmaChannel(this.#interrupts, choices, handler);
  }

  #streamOf(route: DmaRoute): DmaStream {
    for (const known of this.#streams) {
      if (known.controller === route.controller && known.index === route.stream) return known;
    }
    const stream = new DmaStream(this.#bus, route.controller, route.stream);
    this.#streams.push(stream);
    enableUnit(this.#bus, route.controller === 1 ? DMA1 : DMA2);
    this.#interrupts.setHandler(stream.interrupt, () => {
      const { owner } = stream;
      if (owner !== undefined) owner();
    });
    return stream;
  }
}

/** The pool, as one kind of port sees it. A table holds only that kind's requests, so an app links no others. */
export class DmaTable {
  readonly routes: readonly DmaRoute[];
  readonly #pool: DmaPool;

  constructor(pool: DmaPool, routes: readonly DmaRoute[]) {
    this.routes = routes;
    this.#pool = pool;
  }

  channel(request: string, handler: () => void): DmaChannel {
    return this.#pool.channel(this.routes, request, handler);
  }
}
