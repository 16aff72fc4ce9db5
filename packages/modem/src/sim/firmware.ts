import { type Commands, Fields, need, Refusal, type Terminal, Violation } from "./command.js";
import { Network, type NetworkOptions } from "./network.js";
import { type ModelAccessPoint, Radio } from "./radio.js";
import { TlsClient } from "./tls-client.js";

/** What outlives a reset. */
export interface Hardware extends NetworkOptions {
  readonly isEsp32: boolean;
  readonly flash: Map<string, string>;
  readonly violations: string[];
  readonly inRange: () => readonly ModelAccessPoint[];
  readonly transmit: (bytes: Buffer) => void;
  readonly restart: () => void;
}

const LONGEST_COMMAND = 256;

/** The AT firmware, from one boot until the next reset. */
export class Firmware implements Terminal {
  readonly radio: Radio;
  readonly #hardware: Hardware;
  readonly #network: Network;
  readonly #commands: Commands;
  #input = "";
  #isRunning = true;
  #isBusy = false;
  #echoes = true;
  #prompt: { readonly length: number; readonly resolve: (bytes: Buffer) => void } | undefined;

  constructor(hardware: Hardware) {
    const tls = new TlsClient(this, hardware.flash, hardware.isEsp32);
    const isJoined = (): boolean => this.radio.joined !== undefined;
    this.#hardware = hardware;
    this.#network = new Network({
      ...hardware,
      terminal: this,
      tls,
      hasModePerLink: hardware.isEsp32,
      isJoined,
    });
    this.radio = new Radio(this, hardware.inRange, () => this.#network.dropLinks());
    this.#commands = {
      "": () => undefined,
      E0: () => {
        this.#echoes = false;
      },
      "+RST": () => {
        this.print("\r\nOK\r\n");
        hardware.restart();
      },
      "+SYSSTORE=": (fields) => void fields.integer(0, 1),
      ...tls.commands,
      ...this.radio.commands,
      ...this.#network.commands,
    };
  }

  print(output: string | Buffer): void {
    if (this.#isRunning) this.#hardware.transmit(typeof output === "string" ? Buffer.from(output) : output);
  }

  prompt(length: number): Promise<Buffer> {
    this.print("\r\nOK\r\n\r\n>");
    return new Promise((resolve) => {
      this.#prompt = { length, resolve };
    });
  }

  receive(bytes: Uint8Array): void {
    this.#input += Buffer.from(bytes).toString("latin1");
    while (this.#isRunning) {
      const prompt = this.#prompt;
      const length = prompt?.length ?? this.#input.indexOf("\r\n") + 2;
      if (prompt === undefined ? length < 2 : this.#input.length < length) return;
      const taken = this.#input.slice(0, length);
      this.#input = this.#input.slice(length);
      this.#prompt = undefined;
      if (prompt === undefined) void this.#answer(taken);
      else prompt.resolve(Buffer.from(taken, "latin1"));
    }
  }

  stop(): void {
    this.#isRunning = false;
    this.#network.dropLinks();
    this.#network.stopServer();
  }

  async #answer(line: string): Promise<void> {
    if (this.#echoes) this.print(Buffer.from(line, "latin1"));
    if (this.#isBusy) {
      this.#hardware.violations.push("a command came before the last had ended");
      this.print("\r\nbusy p...\r\n");
      return;
    }
    const [, name, parameters] = /^AT([^=?]*[=?]?)(.*)\r\n$/s.exec(line) ?? [];
    let result: unknown = "ERROR";
    this.#isBusy = true;
    try {
      need(name !== undefined && line.length <= LONGEST_COMMAND, "it is not a command of up to 256 bytes");
      if (!Object.hasOwn(this.#commands, name)) throw new Refusal();
      const fields = new Fields(parameters);
      const outcome = await this.#commands[name](fields);
      fields.checkAllRead();
      result = outcome ?? "OK";
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof Violation) this.#hardware.violations.push(`AT${name ?? ""}: ${error.message}`);
    }
    this.#isBusy = false;
    this.print(`\r\n${result}\r\n`);
  }
}
