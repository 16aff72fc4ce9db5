import { board } from "@solder-os/board";
import { Serial } from "@solder-os/drivers";
import { BufferedStream } from "@solder-os/events";
import type { Identity } from "@solder-os/tls";

/** The image is the same for every device, so it holds no key. A product would ask once, and keep them in a SecureStore. */
export async function askForIdentity(): Promise<Identity> {
  using input = new BufferedStream(new Serial(board.console));
  console.log("Paste this device's certificate, and then its key, in PEM");
  const blocks = ["", ""];
  for (let index = 0; index < blocks.length; ) {
    const line = await input.readLine();
    if (line === undefined) throw new Error("the input ended before the key did");
    blocks[index] += `${line}\n`;
    if (line.startsWith("-----END")) index++;
  }
  return { certificates: blocks[0], key: blocks[1] };
}
