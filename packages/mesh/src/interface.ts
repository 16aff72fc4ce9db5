import type { RadioPort } from "@solder-os/hal";
import { NetworkInterface } from "@solder-os/netsocket";
import type { IpStack } from "@solder-os/netstack";
import { formatIpv6, IpAddress, LINK_LOCAL_WORD } from "@solder-os/netstack/link";
import { refuse } from "./error.js";
import { LinkSecurity } from "./mac/security.js";
import { type MeshStatistics, Node } from "./node.js";
import { checkOptions, type MeshOptions } from "./options.js";
import type { MeshRoute, RoleInstaller } from "./role.js";
import { INFINITE_RANK } from "./wire/rpl.js";

/** What is free in the mesh's own pools. */
export interface FreeMeshPools {
  readonly queueBytes: number;
  readonly reassemblies: number;
}

/**
 * A 6LoWPAN mesh, on the stack's clock. It is "local" while it reaches only its neighbours, and "global" while the border
 * router has a route to it. From `connect` to `disconnect`, it finds that way again by itself.
 */
export class MeshInterface extends NetworkInterface {
  readonly #node: Node;

  /** The stack needs `ipv6`. The interface takes the radio's handler, and powers it up and down. Closing it is the caller's. */
  constructor(stack: IpStack, radio: RadioPort, options: MeshOptions) {
    if (typeof stack?.addIpv6Link !== "function" || typeof radio?.setAddress !== "function")
      refuse("a mesh needs an IpStack, and a RadioPort such as board.radio() gives");
    const settings = checkOptions(options);
    const security = options.security === "none" ? undefined : new LinkSecurity(options.security);
    const installer = typeof options.role === "object" ? (options.role as RoleInstaller) : undefined;
    if (installer?.backbone !== undefined && installer.backbone.stack !== stack)
      refuse("the backbone must be an interface of the mesh's own stack");
    let node: Node | undefined;
    const link = stack.addIpv6Link("mesh", options.name, (services) => {
      node = new Node(services, radio, settings, security, installer);
      return node;
    });
    const { clock = stack.clock, dnsServers, resolver, firstRetryMs, longestRetryMs } = options;
    super(link, { clock, dnsServers, resolver, firstRetryMs, longestRetryMs });
    this.#node = node as Node;
  }

  /** The link-local address of the neighbour that leads to the border router. */
  get parent(): string | undefined {
    const address = this.#node.role.parent?.putIn(new IpAddress(), LINK_LOCAL_WORD, 0);
    return address && `${formatIpv6(address)}%${this.name}`;
  }

  /** The address of the border router, once this node has heard of it. */
  get borderRouter(): string | undefined {
    const { dodag, advertisement } = this.#node;
    const address = dodag.isJoined ? dodag.id : advertisement.borderRouter;
    return address.isUnspecified ? undefined : formatIpv6(address);
  }

  /** Its distance from the border router in RPL. In a mesh of ours, that starts at 128, and a perfect hop adds 128. */
  get rank(): number | undefined {
    const { rank } = this.#node.dodag;
    return rank === INFINITE_RANK ? undefined : rank;
  }

  /** The nodes that have joined. Only a border router knows any. */
  get routes(): MeshRoute[] {
    return this.#node.role.listRoutes();
  }

  get statistics(): MeshStatistics {
    const { forwarded, undelivered, repeated, unauthentic } = this.#node.counts;
    return { forwarded, undelivered, repeated, unauthentic };
  }

  get free(): FreeMeshPools {
    const { transmitter, lowpan, services } = this.#node;
    return {
      queueBytes: transmitter.pool.freeBytes,
      reassemblies: lowpan.reassemblies.freeCount(services.timers.nowMs()),
    };
  }

  /** A border router has every node choose its parent anew. Any other node does so by itself. */
  repair(): void {
    this.#node.role.repair();
  }

  /** `connect` waits for "global". */
  protected override get awaited(): string | undefined {
    if (this.state !== "local") return super.awaited;
    const { detail, counts, dodag } = this.#node;
    if (detail !== "") return detail;
    if (dodag.isJoined) return "the border router has not answered";
    return counts.unauthentic > 0
      ? "what it hears has another key or level of security"
      : "it hears no router on its channel and PAN";
  }
}
