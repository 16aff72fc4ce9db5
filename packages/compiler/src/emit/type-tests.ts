import { NUMBER_ID, sentinels } from "../facts/type-ids.js";
import { Kind, type Type } from "../types/type.js";
import { convert, type Expression } from "./representation.js";

function isSentinel(id: number): boolean {
  return id < sentinels.length;
}

/** A test that reads no header, where there is one. */
function directTest(subject: Expression, ids: number[]): string | undefined {
  if (ids.length === 1 && ids[0] === NUMBER_ID)
    return `so${subject.as === "word" ? "_word" : ""}_is_number(${subject.code})`;
  if (ids.length > 2 || !ids.every(isSentinel)) return undefined;
  const tests = ids.map(
    (id) => `${subject.code} == ${convert({ code: sentinels[id].name, as: "ref" }, subject.as)}`,
  );
  return `(${tests.join(" || ")})`;
}

function idOf(subject: Expression, possible: number[]): string {
  if (subject.as === "word") return `so_type_of_word(${subject.code})`;
  if (possible.includes(NUMBER_ID)) return `so_type_of_value(${subject.code})`;
  const reference = convert(subject, "ref");
  return possible.some(isSentinel) ? `so_type_of_ref(${reference})` : `so_type_of_object(${reference})`;
}

/** The same test as arithmetic makes of a word, so that gcc can merge the two. Undefined where it would differ. */
export function wordTestFor(subject: Expression, type: Type, others: number[]): string | undefined {
  const isAlike =
    subject.as === "word" && !type.has(Kind.nan) && others.length === 1 && others[0] === NUMBER_ID;
  return isAlike ? `so_rarely(!so_word_is_integer(${subject.code}))` : undefined;
}

/** A C condition that tells the wanted type ids from the others that the subject may have. */
export function testFor(subject: Expression, wanted: number[], others: number[]): string {
  if (subject.as === "bool")
    return sentinels[wanted[0]].name === "SO_TRUE" ? subject.code : `!${subject.code}`;
  const opposite = directTest(subject, others);
  // Whether it is a number shows in one word of the two.
  if (others.length === 1 && others[0] === NUMBER_ID) return `so_rarely(!${opposite})`;
  const direct = directTest(subject, wanted) ?? (opposite && `!${opposite}`);
  if (direct) return direct;

  const possible = [...wanted, ...others].sort((a, b) => a - b);
  const isWanted = new Set(wanted);
  const id = idOf(subject, possible);
  const tests: string[] = [];
  for (let first = 0; first < possible.length; first++) {
    if (!isWanted.has(possible[first])) continue;
    let last = first;
    while (isWanted.has(possible[last + 1])) last++;
    const [low, high] = [possible[first], possible[last]];
    if (low === high) tests.push(`${id} == ${low}`);
    else if (first === 0) tests.push(`${id} <= ${high}`);
    else if (last === possible.length - 1) tests.push(`${id} >= ${low}`);
    else tests.push(`${id} - ${low} <= ${high - low}`);
    first = last;
  }
  return tests.join(" || ");
}
