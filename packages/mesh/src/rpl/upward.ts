// RPL's option in the packets that travel towards the root (RFC 6553, and RFC 6550, section 11.2).
import { read8, read16, write8, write16 } from "@solder-os/netstack/link";
import { type Layout, RplFlag, RplOption } from "../wire/extensions.js";
import type { Dodag } from "./dodag.js";

/** The standard asks for the rank in whole hops. Contiki-NG would take that for the rank itself, so that is what is sent. */
export function markUpward(packet: Uint8Array, layout: Layout, dodag: Dodag): void {
  layout.addRplOption(packet, dodag.usesLaterOption ? RplOption.laterType : RplOption.type);
  if (layout.rplOptionAt === 0) return;
  write8(packet, layout.rplOptionAt + RplOption.instance, dodag.instance);
  write16(packet, layout.rplOptionAt + RplOption.senderRank, dodag.rank);
}

/** A packet that comes from a rank no higher than ours may be in a loop. It is marked once, and dropped the next time. */
export function checkUpward(packet: Uint8Array, { rplOptionAt: at }: Layout, dodag: Dodag): boolean {
  if (at === 0) return true;
  if (read8(packet, at + RplOption.instance) !== dodag.instance) return false;
  const flags = read8(packet, at + RplOption.flags);
  // Only a source route leads down, and what was on its way down never goes up again (section 11.2.2.3).
  if (flags & RplFlag.isDownward) return false;
  const given = read16(packet, at + RplOption.senderRank);
  const hop = dodag.minHopRankIncrease;
  const senderRank = given < hop ? (given + 1) * hop - 1 : given;
  if (given === 0 || senderRank > Math.min(dodag.rank, dodag.advertisedRank)) return true;
  dodag.trickle.hearInconsistent();
  write8(packet, at + RplOption.flags, flags | RplFlag.hasRankError);
  return (flags & RplFlag.hasRankError) === 0;
}
