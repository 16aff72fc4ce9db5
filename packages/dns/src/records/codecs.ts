import { RecordType } from "../constants.js";
import { ipv4, ipv6 } from "./addresses.js";
import type { Codec } from "./codec.js";
import { dname, host, mx, soa, srv } from "./hosts.js";
import { dnskey, ds, sshfp, tlsa } from "./keys.js";
import { opt } from "./opt.js";
import { nsec, nsec3, rrsig } from "./proofs.js";
import { svcb } from "./svcb.js";
import { caa, hinfo, naptr, txt } from "./texts.js";

/** A function and not a table, so that a program that never calls it links no codec. */
export function codecOf(type: number): Codec<unknown> | undefined {
  switch (type) {
    case RecordType.A:
      return ipv4;
    case RecordType.AAAA:
      return ipv6;
    case RecordType.NS:
    case RecordType.CNAME:
    case RecordType.PTR:
      return host;
    case RecordType.DNAME:
      return dname;
    case RecordType.SOA:
      return soa;
    case RecordType.MX:
      return mx;
    case RecordType.SRV:
      return srv;
    case RecordType.TXT:
      return txt;
    case RecordType.HINFO:
      return hinfo;
    case RecordType.NAPTR:
      return naptr;
    case RecordType.CAA:
      return caa;
    case RecordType.OPT:
      return opt;
    case RecordType.DNSKEY:
      return dnskey;
    case RecordType.DS:
      return ds;
    case RecordType.SSHFP:
      return sshfp;
    case RecordType.TLSA:
      return tlsa;
    case RecordType.RRSIG:
      return rrsig;
    case RecordType.NSEC:
      return nsec;
    case RecordType.NSEC3:
      return nsec3;
    case RecordType.SVCB:
    case RecordType.HTTPS:
      return svcb;
    default:
      return undefined;
  }
}
