import { decode } from "@solder-os/ndef";

const input = document.getElementById("hex") as HTMLTextAreaElement;
const output = document.getElementById("records") as HTMLPreElement;

function parseHex(text: string): Uint8Array {
  const digits = text.replace(/\s/g, "");
  if (!/^([\da-f]{2})*$/i.test(digits)) throw new SyntaxError("expected pairs of hex digits");
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

function show(): void {
  try {
    output.textContent = JSON.stringify(decode(parseHex(input.value)), undefined, 2);
  } catch (error) {
    output.textContent = String(error);
  }
}

input.addEventListener("input", show);
show();
