import { RadioLimits } from "@solder-os/hal";
import type { NetworkInterfaceOptions } from "@solder-os/netsocket";
import { checkRange, refuse } from "./error.js";
import type { SecurityOptions } from "./mac/security.js";
import type { BorderRouterRole } from "./role.js";

/** The bounds of a node's tables. */
export interface MeshSizes {
  /** Frames that wait to be sent. The least, which holds the longest packet, is 3,072. That is the default, or 8,192 for a border router. */
  readonly queueBytes: number;
  /** Packets whose fragments may arrive at once, at 1.5 KiB each. The default is 2, or 6 for a border router. */
  readonly reassemblies: number;
  /** Senders whose last frame is remembered, against duplicates and replays. The default is 32, or 256 for a border router. */
  readonly neighbours: number;
  /** Routers that are kept in mind as parents. The default is 8. */
  readonly parents: number;
  /** Addresses that neighbours may register with this router. The default is 16. */
  readonly registrations: number;
}

export interface MeshOptions extends NetworkInterfaceOptions, Partial<MeshSizes> {
  /** "none" is an open network, which anyone in range can read and join. */
  readonly security: SecurityOptions | "none";
  /** A leaf forwards nothing. The default is "router". */
  readonly role?: "leaf" | "router" | BorderRouterRole;
  /** From 11 to 26. The default is 26. */
  readonly channel?: number;
  /** The default is 0xabcd. */
  readonly panId?: number;
  /** Shortens the frames. The node's IPv6 addresses then end in it. If another node has it, this one goes without. */
  readonly shortAddress?: number;
  /** The default is 0. */
  readonly powerDbm?: number;
  /** The default is "mesh0", then "mesh1". */
  readonly name?: string;
}

export interface Settings extends MeshSizes {
  readonly isLeaf: boolean;
  readonly channel: number;
  readonly panId: number;
  readonly shortAddress: number | undefined;
  readonly powerDbm: number;
}

export function checkOptions(options: MeshOptions): Settings {
  const security = options?.security;
  if (security !== "none" && (typeof security !== "object" || security === null))
    refuse('a mesh needs security: a key and counters, or "none" for an open network');
  const { role = "router", shortAddress } = options;
  const isRoot = typeof role === "object" && role?.name === "border router";
  if (role !== "leaf" && role !== "router" && !isRoot)
    refuse('role must be "leaf", "router" or what borderRouter gives');
  return {
    isLeaf: role === "leaf",
    channel: checkRange("channel", options.channel ?? 26, RadioLimits.firstChannel, RadioLimits.lastChannel),
    panId: checkRange("panId", options.panId ?? 0xabcd, 0, 0xfffe),
    // RFC 4944, section 12: those above are for groups, or reserved.
    shortAddress:
      shortAddress === undefined ? undefined : checkRange("shortAddress", shortAddress, 0, 0x7fff),
    powerDbm: checkRange("powerDbm", options.powerDbm ?? 0, -128, 127),
    queueBytes: checkRange("queueBytes", options.queueBytes ?? (isRoot ? 8192 : 3072), 3072, 0x3_0000),
    reassemblies: checkRange("reassemblies", options.reassemblies ?? (isRoot ? 6 : 2), 1, 64),
    neighbours: checkRange("neighbours", options.neighbours ?? (isRoot ? 256 : 32), 2, 1024),
    parents: checkRange("parents", options.parents ?? 8, 2, 64),
    registrations: checkRange("registrations", options.registrations ?? 16, 1, 1024),
  };
}
