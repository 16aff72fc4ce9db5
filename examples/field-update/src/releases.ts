import { HttpClient } from "@solder-os/http";
import { type NetworkInterface, openTls } from "@solder-os/netsocket";

/** The images on a web server. */
export class Releases {
  readonly #client: HttpClient;
  readonly #folder: string;

  constructor(network: NetworkInterface, folder: string) {
    this.#client = new HttpClient({ https: (origin, options) => openTls(network, origin, options) });
    this.#folder = folder;
  }

  async latest(): Promise<string> {
    using response = await this.#client.fetch(`${this.#folder}/latest`);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return (await response.text()).trim();
  }

  /** Gives an image from that byte on. */
  async *read(version: string, offset: number): AsyncIterable<Uint8Array> {
    const headers = { range: `bytes=${offset}-` };
    using response = await this.#client.fetch(`${this.#folder}/${version}.bin`, { headers });
    // There is nothing from that byte on. An error would have `stage` ask for the same again, for ever.
    if (response.status === 416) return;
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // A server may ignore the range, and send all.
    let surplus = response.status === 206 ? 0 : offset;
    for await (const bytes of response.body) {
      if (bytes.length > surplus) yield bytes.subarray(surplus);
      surplus = Math.max(surplus - bytes.length, 0);
    }
  }
}
