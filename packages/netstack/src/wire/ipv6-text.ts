// IPv6 addresses as text (RFC 4291, section 2.2, and RFC 5952).
import type { IpAddress } from "./address.js";

const GROUPS = 8;
const COLON = 0x3a;
const DIGITS = "0123456789abcdef";

function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x66 ? (code | 0x20) - 0x57 : -1;
}

function shiftIn(address: IpAddress, group: number): void {
  const { word0, word1, word2, word3 } = address;
  address.set(
    (word0 << 16) | (word1 >>> 16),
    (word1 << 16) | (word2 >>> 16),
    (word2 << 16) | (word3 >>> 16),
    (word3 << 16) | group,
  );
}

function countGroups(text: string, end: number): number {
  let groups = 0;
  for (let at = 0; at < end; at++) {
    if (text.charCodeAt(at) !== COLON && (at === 0 || text.charCodeAt(at - 1) === COLON)) groups++;
  }
  return groups;
}

/** It stops at a zone, and allocates nothing. The forms that end in an IPv4 address are refused. */
export function parseIpv6(text: string, address: IpAddress): boolean {
  const end = text.includes("%") ? text.indexOf("%") : text.length;
  const gap = text.indexOf("::");
  const missing = GROUPS - countGroups(text, end);
  if (gap < 0 ? missing !== 0 : missing < 1 || gap >= end) return false;
  for (let at = 0; at < end; ) {
    if (at === gap) {
      for (let zeros = 0; zeros < missing; zeros++) shiftIn(address, 0);
      at += 2;
      if (at === end) break;
    } else if (at > 0 && text.charCodeAt(at++) !== COLON) return false;
    const first = at;
    let group = 0;
    for (; at < end && digitAt(text, at) >= 0; at++) group = (group << 4) | digitAt(text, at);
    if (at === first || at - first > 4) return false;
    shiftIn(address, group);
  }
  return !address.isIpv4;
}

export function formatIpv6({ word0, word1, word2, word3 }: IpAddress): string {
  let text = ":";
  for (const word of [word0, word1, word2, word3]) text += `${hexOf(word >>> 16)}:${hexOf(word & 0xffff)}:`;
  for (let zeros = GROUPS; zeros >= 2; zeros--) {
    const run = `${":0".repeat(zeros)}:`;
    const at = text.indexOf(run);
    if (at >= 0) return `${text.slice(1, Math.max(at, 1))}::${text.slice(at + run.length, -1)}`;
  }
  return text.slice(1, -1);
}

function hexOf(group: number): string {
  return group < 16 ? DIGITS[group] : hexOf(group >> 4) + DIGITS[group & 15];
}
