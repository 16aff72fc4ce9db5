// RFC 9110, sections 5.5 and 5.6.

const TOKEN_MARKS = "!#$%&'*+-.^_`|~";
const TAB = 9;
const SPACE = 0x20;
const DELETE = 0x7f;

export function isToken(text: string): boolean {
  if (typeof text !== "string") return false;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const isLetter = (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a;
    if (!isLetter && !(unit >= 0x30 && unit <= 0x39) && !TOKEN_MARKS.includes(text[index])) return false;
  }
  return text !== "";
}

/** Whether it can stand in a header. A line break would start another. */
export function isFieldText(text: string): boolean {
  if (typeof text !== "string") return false;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if ((unit < SPACE && unit !== TAB) || unit === DELETE) return false;
  }
  return true;
}

/** Of spaces and tabs alone. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && (text[start] === " " || text[start] === "\t")) start++;
  while (start < end && (text[end - 1] === " " || text[end - 1] === "\t")) end--;
  return text.slice(start, end);
}

/** Of ASCII alone, as HTTP compares. */
export function lowerCase(text: string): string {
  let lower = "";
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x41 || unit > 0x5a) continue;
    lower += text.slice(copied, index) + String.fromCharCode(unit | 0x20);
    copied = index + 1;
  }
  return copied === 0 ? text : lower + text.slice(copied);
}

/** Whether a list such as "keep-alive, Upgrade" has that item, which is in lower case. */
export function listHas(list: string | null, item: string): boolean {
  return (
    list !== null &&
    lowerCase(list)
      .split(",")
      .some((one) => trim(one) === item)
  );
}

/** Gives -1 unless it is nothing but digits, and below 2 ** 47. */
export function parseCount(text: string, radix: 10 | 16): number {
  let count = text === "" ? -1 : 0;
  for (let index = 0; index < text.length; index++) {
    const digit = "0123456789abcdef".indexOf(lowerCase(text[index]));
    if (digit < 0 || digit >= radix || count >= 2 ** 43) return -1;
    count = count * radix + digit;
  }
  return count;
}
