import { isIpv4Host } from "../wire/address.js";
import { Arp, ArpOperation, isArp, writeArp } from "../wire/arp.js";
import { copyBytes, read8, read16, read32 } from "../wire/bytes.js";
import { Ethernet, EtherType, MAC_LENGTH, writeBroadcastMac } from "../wire/ethernet.js";
import { Verdict } from "../wire/ip.js";
import type { EthernetLink } from "./ethernet.js";

/** With a sender of 0, it is a probe (RFC 5227, section 2.1.1). */
export function requestArp(link: EthernetLink, sender: number, target: number): void {
  writeArp(link.network.tx, ArpOperation.request, link.mac, sender, target);
  writeBroadcastMac(link.network.txFrame);
  link.sendFrame(EtherType.arp, Arp.length);
}

/** RFC 826, "Packet Reception". */
export function receiveArp(link: EthernetLink, length: number): void {
  const { network } = link;
  const { rx, tx, txFrame, incoming } = network;
  if (!isArp(rx, length) || (read8(rx, Arp.senderMac) & 1) !== 0) {
    network.drop(Verdict.malformed);
    return;
  }
  const sender = read32(rx, Arp.sender);
  const target = read32(rx, Arp.target);
  const isForUs = link.address !== 0 && target === link.address;
  link.dhcp.noteUseOf(sender === 0 ? target : sender);
  if (isIpv4Host(sender) && sender !== link.address)
    link.neighbours.learn(incoming.source.setIpv4(sender), Arp.senderMac, isForUs);
  if (!isForUs || read16(rx, Arp.operation) !== ArpOperation.request) return;
  writeArp(tx, ArpOperation.reply, link.mac, target, sender);
  copyBytes(tx, Arp.targetMac, rx, Arp.senderMac, MAC_LENGTH);
  copyBytes(txFrame, Ethernet.destination, rx, Arp.senderMac, MAC_LENGTH);
  link.sendFrame(EtherType.arp, Arp.length);
}
