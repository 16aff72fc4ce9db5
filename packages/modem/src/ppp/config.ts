import type { Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";

/** The type of `pppIpv6`. What it holds is not for users. */
export interface PppIpv6 {
  readonly family: 6;
}

export interface PppOptions {
  /** In a build, it defaults to the board's. */
  readonly clock?: Clock;
  /** What the peer may ask for. "chap" never sends the password itself. The default is "any". */
  readonly authentication?: "any" | "chap" | "pap";
  /** The control characters that the peer must escape, a bit each. The default is 0. XON and XOFF are 0xa0000. */
  readonly accm?: number;
  /** How long a request waits for its answer before it is sent again. The default is 3,000. */
  readonly restartMs?: number;
  /** How long the whole negotiation may take. The default is 45,000. */
  readonly negotiationTimeoutMs?: number;
  /** The time between LCP echoes, or 0 for none. The default is 10,000. */
  readonly echoIntervalMs?: number;
  /** How many echoes in a row may go unanswered before the link is lost. The default is 3. */
  readonly echoFailures?: number;
}

export type PppConfig = Required<PppOptions>;

export interface PppStatistics {
  /** Good frames, of any protocol. */
  readonly received: number;
  readonly sent: number;
  readonly badChecksums: number;
  readonly tooLong: number;
  /** Frames that were aborted or too short, and control packets that cannot be read. */
  readonly malformed: number;
  /** Good packets for which there was no room, or that came before the link was up. */
  readonly dropped: number;
}

export type PppCounters = { -readonly [Name in keyof PppStatistics]: number };

export const LONGEST_MS = 0x7fff_ffff;
/** PAP has one byte for each length. */
const LONGEST_CREDENTIAL = 255;

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be an integer from ${least} to ${most}`);
}

export function checkOptions(options: PppOptions): PppConfig {
  const authentication = options.authentication ?? "any";
  if (!["any", "chap", "pap"].includes(authentication))
    throw new RangeError('authentication must be "any", "chap" or "pap"');
  return {
    clock: options.clock ?? standardClock,
    authentication,
    accm: checkRange("accm", options.accm ?? 0, 0, 0xffff_ffff) | 0,
    restartMs: checkRange("restartMs", options.restartMs ?? 3000, 1, LONGEST_MS),
    negotiationTimeoutMs: checkRange(
      "negotiationTimeoutMs",
      options.negotiationTimeoutMs ?? 45_000,
      1,
      LONGEST_MS,
    ),
    echoIntervalMs: checkRange("echoIntervalMs", options.echoIntervalMs ?? 10_000, 0, LONGEST_MS),
    echoFailures: checkRange("echoFailures", options.echoFailures ?? 3, 1, 255),
  };
}

/** Says what is wrong with them without showing them, or gives "". */
export function faultOfCredentials(username: string, password: string): string {
  const fits = (text: string): boolean =>
    typeof text === "string" && new TextEncoder().encode(text).length <= LONGEST_CREDENTIAL;
  if (fits(username) && fits(password)) return "";
  return `the ${fits(username) ? "password" : "username"} must be a string of up to ${LONGEST_CREDENTIAL} bytes`;
}
