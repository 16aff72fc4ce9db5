import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";
import { BufferedStream } from "@solder-os/events";
import type { Identity } from "@solder-os/tls";

/** The image is the same for every device, so it holds no key. A product would ask once, and keep them in a SecureStore. */
export async function askForIdentity(): Promise<Identity> {
  using input = new BufferedStream(new Serial(board.console));
  console.log("Paste this device's certificate, and then its key, in PEM");
  let certificates = "";
  let block = "";
  for (let line = await input.readLine(); line !== undefined; line = await input.readLine()) {
    block += `${line}\n`;
    if (!line.startsWith("-----END")) continue;
    if (line.includes("PRIVATE KEY")) return { certificates, key: block };
    if (line.includes("CERTIFICATE")) certificates += block;
    block = "";
  }
  throw new Error("the input ended before the key did");
}
