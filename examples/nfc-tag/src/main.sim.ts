import { decodeMessage, decodeUri, encodeMessage, encodeText } from "@solder-os/ndef";
import { NfctModel, Phone } from "@solder-os/nfc/sim";
import type { Machine } from "@solder-os/sim";

/** Taps the board three times, and then ends the run. */
export async function attach(machine: Machine): Promise<void> {
  const phone = new Phone(new NfctModel(machine));
  async function read(): Promise<void> {
    const [record] = decodeMessage(await phone.read());
    console.log(`The phone read ${decodeUri(record)}`);
  }
  await new Promise((resolve) => setTimeout(resolve, 500));
  await read();
  await read();
  await phone.write(encodeMessage([encodeText({ text: "Hello", language: "en" })]));
  process.exit();
}
