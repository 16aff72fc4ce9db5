import { codeUnitAt, elementAt, setElement } from "solder:intrinsics";

export function parseArrayIndex(key: string): number {
  if (key.length === 0 || key.length > 10 || (key.length > 1 && codeUnitAt(key, 0) === 0x30)) return -1;
  let index = 0;
  for (let position = 0; position < key.length; position++) {
    const digit = codeUnitAt(key, position) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    const next = index * 10 + digit;
    if (next > 0xfffffffe) return -1;
    index = next >>> 0;
  }
  return index;
}

/** Puts keys in the language's order: array indices ascending, then the others as they were. */
export function putIndicesFirst(keys: string[]): void {
  for (let next = 1; next < keys.length; next++) {
    const key = elementAt(keys, next);
    const index = parseArrayIndex(key);
    if (index < 0) continue;
    let position = next;
    for (; position > 0; position--) {
      const before = elementAt(keys, position - 1);
      const indexBefore = parseArrayIndex(before);
      if (indexBefore >= 0 && indexBefore < index) break;
      setElement(keys, position, before);
    }
    setElement(keys, position, key);
  }
}

function putFirst(keys: string[], wanted: string): void {
  for (let position = keys.length - 1; position > 0; position--) {
    if (elementAt(keys, position) !== wanted) continue;
    setElement(keys, position, elementAt(keys, position - 1));
    setElement(keys, position - 1, wanted);
  }
}

/** A function has these two from its start, though they are stored only once they are redefined. */
export function putFunctionKeysFirst(keys: string[]): void {
  putFirst(keys, "name");
  putFirst(keys, "length");
}
