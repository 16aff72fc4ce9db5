// Fitting a message to a size: RFC 2181, section 9.
import { MDNS_CLASS_BIT, RecordClass, RecordType } from "./constants.js";
import { badArgument, checkList, DnsError, isBytes } from "./error.js";
import type { MessageInput, RecordInput } from "./message.js";
import { canonicalName } from "./names.js";
import type { RrsigData } from "./records/data.js";
import { typeNumber } from "./records/type-names.js";
import { TOO_LONG } from "./wire/writer.js";

type Write = (message: MessageInput) => Uint8Array;

/** The same for the records of one set, and for their signatures. */
function setKey(record: RecordInput): string {
  let type = typeNumber(record.type);
  if (type === RecordType.RRSIG && !isBytes(record.data)) type = (record.data as RrsigData).typeCovered;
  return `${type} ${(record.class ?? RecordClass.IN) & ~MDNS_CLASS_BIT} ${canonicalName(record.name)}`;
}

/** Numbers the sets as they first appear, from `first`. Gives each record's number, which is -1 for OPT: that stays. */
function rankBySet(records: readonly RecordInput[], first: number): number[] {
  const ranks = new Map<string, number>();
  return records.map((record) => {
    if (typeNumber(record.type) === RecordType.OPT) return -1;
    const key = setKey(record);
    const rank = ranks.get(key) ?? first + ranks.size;
    ranks.set(key, rank);
    return rank;
  });
}

const rankAfter = (ranks: readonly number[], first: number): number =>
  ranks.reduce((next, rank) => Math.max(next, rank + 1), first);

function writeWithin(message: MessageInput, maxBytes: number, write: Write): Uint8Array | undefined {
  try {
    const bytes = write(message);
    return bytes.length <= maxBytes ? bytes : undefined;
  } catch (error) {
    if (error instanceof DnsError && error.message.endsWith(TOO_LONG)) return undefined;
    throw error;
  }
}

/** Keeps as many of the first sets as fit. */
export function truncate(message: MessageInput, maxBytes: number, write: Write): Uint8Array {
  const whole = writeWithin(message, maxBytes, write);
  if (whole !== undefined) return whole;
  const { id, opcode, rcode, flags, questions, answers = [], authorities = [], additionals = [] } = message;
  const answerRanks = rankBySet(checkList("answers", answers), 0);
  const answerSets = rankAfter(answerRanks, 0);
  const authorityRanks = rankBySet(checkList("authorities", authorities), answerSets);
  const setsToAuthorities = rankAfter(authorityRanks, answerSets);
  const additionalRanks = rankBySet(checkList("additionals", additionals), setsToAuthorities);
  // Beside an answer, the zone's name servers are extra. A referral needs them, and a denial its SOA and proofs.
  const isExtra =
    answers.length > 0 && authorities.every((record) => setKey(record).startsWith(`${RecordType.NS} `));
  const requiredSets = isExtra ? answerSets : setsToAuthorities;

  function withSets(count: number): Uint8Array | undefined {
    const tc = flags?.tc || count < requiredSets;
    const shorter: MessageInput = {
      id,
      opcode,
      rcode,
      flags: { qr: flags?.qr, aa: flags?.aa, tc, rd: flags?.rd, ra: flags?.ra, ad: flags?.ad, cd: flags?.cd },
      questions,
      answers: answers.filter((_, index) => answerRanks[index] < count),
      authorities: authorities.filter((_, index) => authorityRanks[index] < count),
      additionals: additionals.filter((_, index) => additionalRanks[index] < count),
    };
    return writeWithin(shorter, maxBytes, write);
  }

  let best = withSets(0);
  if (best === undefined)
    throw badArgument(`the header, the questions and any OPT record need more than ${maxBytes} bytes`);
  let fitting = 0;
  for (let tooMany = rankAfter(additionalRanks, setsToAuthorities); tooMany - fitting > 1; ) {
    const count = (fitting + tooMany) >> 1;
    const bytes = withSets(count);
    if (bytes === undefined) tooMany = count;
    else fitting = count;
    best = bytes ?? best;
  }
  return best;
}
