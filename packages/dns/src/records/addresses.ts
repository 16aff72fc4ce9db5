import { badArgument, quote } from "../error.js";
import { formatIpv4, formatIpv6, parseIp, parseIpv4Into } from "../ip.js";
import type { Reader } from "../wire/reader.js";
import type { Codec } from "./codec.js";

export const readIpv4 = (reader: Reader): string => formatIpv4(reader.message, reader.skip(4));
export const readIpv6 = (reader: Reader): string => formatIpv6(reader.message, reader.skip(16));

export const ipv4: Codec<string> = {
  read: readIpv4,
  write(writer, address) {
    const at = writer.reserve(4);
    if (typeof address !== "string" || !parseIpv4Into(address, 0, writer.buffer, at))
      throw badArgument(`${quote(address)} is not an IPv4 address`);
  },
  format: (address) => address,
};

export const ipv6: Codec<string> = {
  read: readIpv6,
  write(writer, address) {
    const bytes = typeof address === "string" ? parseIp(address) : undefined;
    if (bytes?.length !== 16) throw badArgument(`${quote(address)} is not an IPv6 address`);
    writer.bytes("the address", bytes);
  },
  format: (address) => address,
};
