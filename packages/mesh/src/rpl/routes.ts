import { Ipv6, write8, write16, write32 } from "@solder-os/netstack/link";
import { Extension, type Layout } from "../wire/extensions.js";
import { LinkAddress } from "../wire/link-address.js";
import { SOURCE_ROUTE_TYPE, SourceRoute } from "../wire/source-route.js";

/** With more, the source route might not fit a packet of the mesh's MTU. */
export const MOST_HOPS = 24;

/** What the root knows of one address. Each is given by its last half. */
export class Route {
  readonly target = new LinkAddress();
  readonly parent = new LinkAddress();
  /** A route, and a registration, each hold while their minutes are not below 0. */
  routeMinutes = -1;
  registeredMinutes = -1;
  readonly eui64 = new LinkAddress();
  pathSequence = 0;
  updatedMs = 0;

  get isFree(): boolean {
    return this.routeMinutes < 0 && this.registeredMinutes < 0;
  }
}

function bytesInCommon(left: LinkAddress, right: LinkAddress): number {
  const bits =
    left.high === right.high
      ? 96 + Math.clz32(left.low ^ right.low)
      : 64 + Math.clz32(left.high ^ right.high);
  return Math.min(bits >> 3, 15);
}

/** The root's table: each node's parent, and who has registered each address. */
export class Routes {
  readonly all: Route[] = [];
  readonly #root: LinkAddress;
  readonly #limit: number;
  /** The last that `trace` found, from its target upwards. */
  readonly #path: Route[] = [];

  constructor(root: LinkAddress, limit: number) {
    this.#root = root;
    this.#limit = limit;
    const none = new Route();
    for (let hop = 0; hop < MOST_HOPS; hop++) this.#path.push(none);
  }

  find(target: LinkAddress): Route | undefined {
    for (const route of this.all) if (route.target.equals(target) && !route.isFree) return route;
    return undefined;
  }

  /** Finds it, or gives a free place if there is one. */
  claim(target: LinkAddress): Route | undefined {
    let route = this.find(target) ?? this.all.find(({ isFree }) => isFree);
    if (route === undefined && this.all.length < this.#limit) {
      route = new Route();
      this.all.push(route);
    }
    route?.target.copy(target);
    return route;
  }

  age(): void {
    for (const route of this.all) {
      route.routeMinutes = Math.max(route.routeMinutes - 1, -1);
      route.registeredMinutes = Math.max(route.registeredMinutes - 1, -1);
    }
  }

  /** Follows the parents up to the root. Gives the hops, or 0 if the chain is broken or too long. */
  trace(first: Route | undefined): number {
    let route = first;
    for (let hops = 1; route !== undefined && hops <= MOST_HOPS; hops++) {
      this.#path[hops - 1] = route;
      if (route.parent.equals(this.#root)) return hops;
      route = this.find(route.parent);
    }
    return 0;
  }

  /** Gives the packet the path that was last traced, of two hops or more (RFC 6554). Gives false if it has no room. */
  addSourceRoute(packet: Uint8Array, layout: Layout, hops: number): boolean {
    const path = this.#path;
    const firstHop = path[hops - 1].target;
    let elided = 15;
    for (let hop = 0; hop < hops - 1; hop++)
      elided = Math.min(elided, bytesInCommon(path[hop].target, firstHop));
    const size = 16 - elided;
    const used = SourceRoute.addresses + (hops - 1) * size;
    const padding = -used & 7;
    const at = layout.insert(packet, Extension.routing, used + padding);
    if (at === 0) return false;
    write16(packet, at + SourceRoute.type, (SOURCE_ROUTE_TYPE << 8) | (hops - 1));
    write16(packet, at + SourceRoute.elided, (elided << 12) | (elided << 8) | (padding << 4));
    for (let hop = 0; hop < hops - 1; hop++) {
      const { high, low } = path[hop].target;
      const last = at + used - hop * size - 1;
      for (let byte = 0; byte < size; byte++)
        write8(packet, last - byte, (byte < 4 ? low : high) >> ((byte & 3) * 8));
    }
    write32(packet, Ipv6.destination + 8, firstHop.high);
    write32(packet, Ipv6.destination + 12, firstHop.low);
    return true;
  }
}
