import { type Destination, TcpSocket, type WifiInterface, type WifiNetwork } from "@solder-os/netsocket";
import type { Backlog } from "./backlog.js";

const TIMEOUT_MS = 20_000;

/** Sends each reading to a server as a line of JSON. The server answers each with one byte. */
export class Reporter {
  readonly #wifi: WifiInterface;
  readonly #server: Destination;
  #joined: WifiNetwork | undefined;

  constructor(wifi: WifiInterface, server: Destination) {
    this.#wifi = wifi;
    this.#server = server;
  }

  /** Empties the backlog. If that fails, what the server has not answered stays in it. */
  async deliver(backlog: Backlog, network: WifiNetwork): Promise<void> {
    await this.#join(network);
    using socket = new TcpSocket(this.#wifi);
    socket.timeout = TIMEOUT_MS;
    await socket.connect(this.#server);

    const answer = new Uint8Array(1);
    for (let reading = backlog.oldest; reading !== undefined; reading = backlog.oldest) {
      await socket.send(`${JSON.stringify(reading)}\n`);
      if ((await socket.receive(answer)) === 0) throw new Error("the server hung up with no answer");
      backlog.remove(reading);
    }
  }

  async #join(network: WifiNetwork): Promise<void> {
    const isSame = network.ssid === this.#joined?.ssid && network.password === this.#joined.password;
    if (isSame && this.#wifi.isUp) return;
    await this.#wifi.disconnect();
    await this.#wifi.join(network, { timeout: TIMEOUT_MS });
    this.#joined = network;
  }
}
