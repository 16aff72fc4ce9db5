import { NdefError } from "../../src/index.js";

export function bytes(text: string): Uint8Array {
  const digits = text.split(" ").join("");
  const result = new Uint8Array(digits.length >> 1);
  for (let index = 0; index < result.length; index++) {
    result[index] = Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  }
  return result;
}

export function hex(data: Uint8Array): string {
  let text = "";
  for (const byte of data) text += byte.toString(16).padStart(2, "0");
  return text;
}

/** The code and message of the NdefError that `action` throws. */
export function failure(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof NdefError) return `${error.code} ${error.message}`;
    throw error;
  }
  return "no error";
}
