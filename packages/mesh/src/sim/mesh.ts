import { IpStack, type IpStackOptions } from "@solder-os/netstack";
import { ipv6 } from "@solder-os/netstack/ipv6";
import { SimulatedNetwork } from "@solder-os/netstack/sim";
import { type Position, RadioMedium, type RadioMediumOptions, SimulatedRadio } from "@solder-os/sim";
import { MeshInterface } from "../interface.js";
import type { CounterStore } from "../mac/frame-counter.js";
import type { SecurityOptions } from "../mac/security.js";
import type { MeshOptions } from "../options.js";
import { nodeCipher } from "./node-cipher.js";

export interface SimulatedMeshOptions extends RadioMediumOptions {
  /** The nodes' key. The default is sixteen bytes of 0x53. */
  readonly key?: Uint8Array | string;
  /** Their level of security. The default is 5. */
  readonly level?: SecurityOptions["level"];
}

export interface SimulatedNodeOptions extends Partial<MeshOptions>, Partial<Position> {
  /** The default is a new one, from `createStack`. */
  readonly stack?: IpStack;
}

export interface SimulatedNode {
  readonly stack: IpStack;
  readonly radio: SimulatedRadio;
  readonly mesh: MeshInterface;
}

function countersInMemory(): CounterStore {
  let saved = 0;
  return {
    load: () => saved,
    save(value) {
      saved = value;
    },
  };
}

/** Nodes in one medium, on virtual time. It is also an Ethernet segment, for a backbone. One seed always gives the same run. */
export class SimulatedMesh extends SimulatedNetwork {
  readonly medium: RadioMedium;
  readonly nodes: SimulatedNode[] = [];
  readonly #security: Omit<SecurityOptions, "counters">;

  constructor(options: SimulatedMeshOptions = {}) {
    super({ seed: options.seed });
    this.medium = new RadioMedium(this.time, { ...options, seed: ~(options.seed ?? 1) });
    this.#security = {
      key: options.key ?? new Uint8Array(16).fill(0x53),
      level: options.level,
      cipher: nodeCipher,
    };
  }

  createStack(options: Partial<IpStackOptions> = {}): IpStack {
    return new IpStack({ clock: this.clock, random: this.random, ipv6, ...options });
  }

  /** Adds a node, which waits for `connect`. The addresses of the first end in ::1, and those of the next in ::2. */
  addNode({
    x = 0,
    y = 0,
    stack = this.createStack(),
    ...options
  }: SimulatedNodeOptions = {}): SimulatedNode {
    const number = this.nodes.length + 1;
    const radio = new SimulatedRadio(this.medium, Uint8Array.of(2, 0, 0, 0, 0, 0, number >> 8, number), {
      x,
      y,
    });
    const security = options.security ?? { ...this.#security, counters: countersInMemory() };
    const node = { stack, radio, mesh: new MeshInterface(stack, radio, { ...options, security }) };
    this.nodes.push(node);
    return node;
  }
}
