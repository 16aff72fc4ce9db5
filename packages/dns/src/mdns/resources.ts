// What a host and a service publish. RFC 6762, section 10, gives the times to live.
import { RecordType } from "../constants.js";
import { checkInteger } from "../error.js";
import { checkIp } from "../ip.js";
import { nameBytes } from "../names.js";
import { entryOf, joinBytes, type Resource, resourceOf } from "./packet.js";

const HOST_TTL = 120;
const OTHER_TTL = 4500;
const ALL_TYPES = "_services._dns-sd._udp.local.";

function unique(name: string, type: number, ttl: number, data: Uint8Array): Resource {
  return resourceOf(entryOf(name, type, true), ttl, data);
}

function pointer(name: string, target: string): Resource {
  return resourceOf(entryOf(name, RecordType.PTR, false), OTHER_TTL, nameBytes(target));
}

/** Adds the NSEC record that says that the name has no other types: section 6.1. */
function withDenial(name: string, resources: Resource[]): Resource[] {
  const bitmap = new Uint8Array((Math.max(0, ...resources.map(({ type }) => type)) >> 3) + 3);
  bitmap[1] = bitmap.length - 2;
  for (const { type } of resources) bitmap[2 + (type >> 3)] |= 0x80 >> (type & 7);
  return [...resources, unique(name, RecordType.NSEC, HOST_TTL, joinBytes(nameBytes(name), bitmap))];
}

export function hostResources(name: string, addresses: readonly string[]): Resource[] {
  const resources = addresses.map((address) => {
    const bytes = checkIp(address);
    return unique(name, bytes.length === 4 ? RecordType.A : RecordType.AAAA, HOST_TTL, bytes);
  });
  return withDenial(name, resources);
}

export interface ServicePlace {
  readonly typeName: string;
  readonly host: string;
  readonly port: number;
  readonly text: Uint8Array;
}

export function serviceResources(name: string, { typeName, host, port, text }: ServicePlace): Resource[] {
  const numbers = Uint8Array.of(0, 0, 0, 0, checkInteger("port", port, 0xffff) >> 8, port);
  const own = [
    unique(name, RecordType.SRV, HOST_TTL, joinBytes(numbers, nameBytes(host))),
    unique(name, RecordType.TXT, OTHER_TTL, text),
  ];
  return [pointer(typeName, name), pointer(ALL_TYPES, typeName), ...withDenial(name, own)];
}
