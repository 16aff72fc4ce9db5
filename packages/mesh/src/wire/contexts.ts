import { IpAddress, LINK_LOCAL_WORD } from "@solder-os/netstack/link";

export const CONTEXT_COUNT = 16;

/** Of the 32 bits that start at `first`, those that a prefix of that length covers. */
function maskOf(bits: number, first: number): number {
  return bits <= first ? 0 : -1 << Math.max(first + 32 - bits, 0);
}

function merge(word: number, prefix: number, mask: number): number {
  return (word & ~mask) | (prefix & mask);
}

/** A prefix that the nodes share, and so leave out of their headers (RFC 6282, section 3.1.2). */
export class Context {
  readonly prefix = new IpAddress();
  bits = 0;
  /** Without this it only serves to read what others have compressed. */
  compresses = false;
  /** How long it may still be advertised. */
  minutes = 0;

  /** It is kept for what others still compress with it (RFC 6775, section 5.4.3). */
  retire(): void {
    this.compresses = false;
    this.minutes = 0;
  }

  /** Overwrites the bits that it covers. */
  applyTo(address: IpAddress): IpAddress {
    const { prefix, bits } = this;
    return address.set(
      merge(address.word0, prefix.word0, maskOf(bits, 0)),
      merge(address.word1, prefix.word1, maskOf(bits, 32)),
      merge(address.word2, prefix.word2, maskOf(bits, 64)),
      merge(address.word3, prefix.word3, maskOf(bits, 96)),
    );
  }
}

/** The contexts by their numbers. */
export class Contexts {
  readonly all: (Context | undefined)[] = [];
  /** What compression without a context stands on. */
  readonly linkLocal = new Context();

  constructor() {
    for (let id = 0; id < CONTEXT_COUNT; id++) this.all.push(undefined);
    this.linkLocal.prefix.set(LINK_LOCAL_WORD, 0, 0, 0);
    this.linkLocal.bits = 64;
  }

  set(id: number, prefix: IpAddress, bits: number, compresses: boolean, minutes: number): void {
    const context = this.all[id] ?? new Context();
    this.all[id] = context;
    context.prefix.copy(prefix);
    context.bits = bits;
    context.compresses = compresses;
    context.minutes = minutes;
  }

  /** A minute has passed. */
  age(): void {
    for (const context of this.all) {
      if (context !== undefined && context.minutes > 1) context.minutes = (context.minutes - 1) | 0;
      else context?.retire();
    }
  }

  clear(): void {
    for (let id = 0; id < CONTEXT_COUNT; id++) this.all[id] = undefined;
  }
}
