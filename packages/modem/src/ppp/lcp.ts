import type { Negotiator, Verdict } from "./automaton.js";
import type { PppConfig } from "./config.js";
import { DEFAULT_FORMAT, ESCAPE_ALL, type FrameFormat, MRU } from "./framing.js";
import { areEqual, NO_BYTES, type Option, Protocol, toBytes, toNumber } from "./packet.js";

const Type = { mru: 1, accm: 2, authentication: 3, magic: 5, shortProtocol: 7, noAddress: 8 } as const;
const CHAP_MD5 = 5;
/** What IPv4 needs: RFC 791, section 3.2. */
const SHORTEST_MRU = 68;
const CLASHES_OF_A_LOOP = 4;

let magicsDrawn = 0;

/** It need only differ from the peer's, so the time will do: section 6.4. */
export function drawMagic({ clock }: PppConfig): number {
  magicsDrawn = (magicsDrawn + 1) | 0;
  return Math.imul((clock.nowUs() | 0) ^ (magicsDrawn << 20), 0x61c8_8647) || 1;
}

/** The options of the link: RFC 1661, section 6. */
export class LcpOptions implements Negotiator {
  /** What the peer asked for. */
  format: FrameFormat = DEFAULT_FORMAT;
  mtu = MRU;
  /** The protocol with which we must prove ourselves, or 0. */
  authentication = 0;
  readonly #config: PppConfig;
  #rejected: number[] = [];
  #accm = 0;
  #magic = 0;
  #clashes = 0;

  constructor(config: PppConfig) {
    this.#config = config;
  }

  get magic(): number {
    return this.#rejected.includes(Type.magic) ? 0 : this.#magic;
  }

  get receiveAccm(): number {
    return this.#rejected.includes(Type.accm) ? ESCAPE_ALL : this.#accm;
  }

  get isLoopedBack(): boolean {
    return this.#clashes >= CLASHES_OF_A_LOOP;
  }

  reset(): void {
    this.#rejected = [];
    this.#accm = this.#config.accm;
    this.#magic = drawMagic(this.#config);
    this.#clashes = 0;
  }

  request(): Option[] {
    const options: Option[] = [
      { type: Type.accm, value: toBytes(this.#accm, 4) },
      { type: Type.magic, value: toBytes(this.#magic, 4) },
      { type: Type.shortProtocol, value: NO_BYTES },
      { type: Type.noAddress, value: NO_BYTES },
    ];
    return options.filter(({ type }) => !this.#rejected.includes(type));
  }

  takeNak({ type, value }: Option): void {
    if (type === Type.accm && value.length === 4) this.#accm |= toNumber(value);
    else if (type === Type.magic) this.#magic = drawMagic(this.#config);
    else this.takeReject(type);
  }

  takeReject(type: number): void {
    if (!this.#rejected.includes(type)) this.#rejected.push(type);
  }

  judge({ type, value }: Option): Verdict {
    if (type === Type.authentication && value.length >= 2) return this.#judgeAuthentication(value);
    if (type === Type.magic && value.length === 4) return this.#judgeMagic(toNumber(value));
    if (type === Type.mru && value.length === 2)
      return toNumber(value) < SHORTEST_MRU ? toBytes(MRU, 2) : "ack";
    if (type === Type.accm && value.length === 4) return "ack";
    return (type === Type.shortProtocol || type === Type.noAddress) && value.length === 0 ? "ack" : "reject";
  }

  adopt(options: readonly Option[]): void {
    const find = (wanted: number): Uint8Array | undefined =>
      options.find(({ type }) => type === wanted)?.value;
    const mru = find(Type.mru);
    const accm = find(Type.accm);
    this.mtu = mru === undefined ? MRU : Math.min(toNumber(mru), MRU);
    this.authentication = toNumber((find(Type.authentication) ?? NO_BYTES).subarray(0, 2));
    this.format = {
      accm: (accm === undefined ? ESCAPE_ALL : toNumber(accm)) | this.#config.accm,
      omitsAddress: find(Type.noAddress) !== undefined,
      shortensProtocol: find(Type.shortProtocol) !== undefined,
    };
  }

  #judgeAuthentication(value: Uint8Array): Verdict {
    const allowed = this.#config.authentication;
    const pap = toBytes(Protocol.pap, 2);
    const chap = toBytes((Protocol.chap << 8) | CHAP_MD5, 3);
    if (allowed !== "chap" && areEqual(value, pap)) return "ack";
    if (allowed !== "pap" && areEqual(value, chap)) return "ack";
    return allowed === "pap" ? pap : chap;
  }

  #judgeMagic(magic: number): Verdict {
    if (magic !== 0 && magic !== this.magic) return "ack";
    if (magic !== 0) this.#clashes++;
    return toBytes(drawMagic(this.#config), 4);
  }
}
