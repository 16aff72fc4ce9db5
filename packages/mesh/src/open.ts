import type { Board } from "@solder-os/hal";
import { NetError } from "@solder-os/netsocket";
import { IpStack } from "@solder-os/netstack";
import { ipv6 } from "@solder-os/netstack/ipv6";
import { MeshInterface } from "./interface.js";
import type { MeshOptions } from "./options.js";

/** The board's radio, on an IP stack with the default pools. */
export function openMesh(board: Board, options: MeshOptions): MeshInterface {
  if (board.radio === undefined || !board.has("radio"))
    throw new NetError("UNSUPPORTED", `${board.name} has no radio for IEEE 802.15.4`);
  const random = board.random();
  const stack = new IpStack({ random: (bytes) => random.fill(bytes), ipv6 });
  const radio = board.radio();
  try {
    return new MeshInterface(stack, radio, options);
  } catch (error) {
    radio.close();
    throw error;
  }
}
