import { encodeMessage, encodeText } from "@solder-os/ndef";

/** A well-formed message of exactly that many bytes, which must be at least 300. */
export function messageOf(length, letter) {
  return encodeMessage([encodeText({ text: letter.repeat(length - 10), language: "en" })]);
}

export function hex(text) {
  return Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
}

/** The outcome of a promise, whichever it is. */
export function settle(promise) {
  return promise.catch((error) => error);
}
