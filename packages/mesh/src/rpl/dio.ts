// What a node reads in a DIO, beyond its fixed fields. Each function takes the message's place and end. Its options are valid.
import { type IpAddress, isIpv6Host, read8, read16 } from "@solder-os/netstack/link";
import { readPrefix } from "../nd/advertisement.js";
import { PrefixFlag, PrefixOption } from "../wire/nd.js";
import {
  Configuration,
  Dio,
  DioMode,
  FIRST_LOCAL_INSTANCE,
  findRplOption,
  MRHOF,
  RplOptionType,
} from "../wire/rpl.js";

export function findConfiguration(rx: Uint8Array, at: number, end: number): number {
  return findRplOption(rx, at + Dio.options, end, RplOptionType.configuration, Configuration.length);
}

function findPrefix(rx: Uint8Array, at: number, end: number): number {
  return findRplOption(rx, at + Dio.options, end, RplOptionType.prefix, PrefixOption.length);
}

/** Whether it is of a kind of graph that we can join. If so, `prefix` is left with the graph's. */
export function isJoinable(rx: Uint8Array, at: number, end: number, prefix: IpAddress): boolean {
  const configuration = findConfiguration(rx, at, end);
  if (configuration === 0 || read8(rx, at + Dio.instance) >= FIRST_LOCAL_INSTANCE) return false;
  if ((read8(rx, at + Dio.mode) & DioMode.operationMask) !== DioMode.nonStoring) return false;
  if (read16(rx, configuration + Configuration.objective) !== MRHOF) return false;
  if (read16(rx, configuration + Configuration.minHopRankIncrease) === 0) return false;
  if (!isIpv6Host(prefix.read(rx, at + Dio.dodagId))) return false;
  const option = findPrefix(rx, at, end);
  return option !== 0 && readPrefix(rx, option, prefix);
}

/** Gives false if the sender has not told its address. Contiki-NG repeats its parent's flag, with only the prefix. */
export function readSenderAddress(rx: Uint8Array, at: number, end: number, address: IpAddress): boolean {
  const option = findPrefix(rx, at, end);
  if (option === 0 || (read8(rx, option + PrefixOption.flags) & PrefixFlag.isRouterAddress) === 0)
    return false;
  address.read(rx, option + PrefixOption.prefix);
  return (address.word2 | address.word3) !== 0;
}
