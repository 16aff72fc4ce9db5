import { type ModemPort, NetStatus } from "@solder-os/netsocket-port";
import { type Commands, Failure, SILENCE } from "./commands.js";

const PROBE_MS = 1000;
const PROBES_WHEN_ON = 2;
const PROBES_AT_START = 20;
/** Over the second of silence that a modem wants on each side of "+++". */
const GUARD_MS = 1100;
const PLUS = 0x2b;
const FUNCTION_MS = 15_000;

/** Brings the module to the command state from wherever it is: off, in a call, or stuck. */
export class Power {
  readonly #commands: Commands;
  readonly #port: ModemPort | undefined;
  #isOn = false;

  constructor(commands: Commands, port: ModemPort | undefined) {
    this.#commands = commands;
    this.#port = port;
  }

  async wake(): Promise<void> {
    const commands = this.#commands;
    if (!this.#isOn) await this.#switch(true);
    if (!(await this.#answers(PROBES_WHEN_ON)) && !(await this.#escape())) {
      await this.#switch(false);
      await this.#switch(true);
      if (this.#port === undefined || !(await this.#answers(PROBES_AT_START)))
        throw new Failure(NetStatus.deviceError, "the modem does not answer");
    }
    await commands.findStep();
    await commands.run("ATE0");
    await commands.run("AT+CMEE=", [1]);
    // Modules answer this with "OK", "NO CARRIER" or both.
    await commands.probe("ATH", [], FUNCTION_MS);
    await commands.findStep();
  }

  /** Gives false if the module refuses, as some do until they have the PIN. */
  async startRadio(): Promise<boolean> {
    return (await this.#commands.ask("AT+CFUN=", [1], FUNCTION_MS)).result === "OK";
  }

  async turnOff(): Promise<void> {
    if (this.#port !== undefined) return this.#switch(false);
    await this.wake();
    await this.#commands.run("AT+CFUN=", [0], FUNCTION_MS);
  }

  /** The long wait is for a module that is not in a call, but still starting. */
  async #escape(): Promise<boolean> {
    await this.#commands.pause(GUARD_MS);
    this.#commands.write([PLUS, PLUS, PLUS]);
    await this.#commands.pause(GUARD_MS);
    return this.#answers(PROBES_AT_START);
  }

  async #answers(probes: number): Promise<boolean> {
    for (let count = 0; count < probes; count++) {
      if ((await this.#commands.probe("AT", [], PROBE_MS)).result !== SILENCE) return true;
    }
    return false;
  }

  async #switch(isOn: boolean): Promise<void> {
    this.#commands.throwIfInterrupted();
    this.#isOn = false;
    try {
      await (isOn ? this.#port?.powerOn() : this.#port?.powerOff());
    } catch {
      throw new Failure(NetStatus.deviceError, `the modem's power cannot be turned ${isOn ? "on" : "off"}`);
    }
    this.#isOn = isOn;
  }
}
