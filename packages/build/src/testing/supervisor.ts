import { pathToFileURL } from "node:url";
import { sourceFiles } from "@solder-os/compiler";
import { escapeValue } from "@solder-os/testing/greentea";
import { build } from "esbuild";
import { BuildError, messageOf } from "../error.js";

/** A running test file, as its supervisor sees it. */
export interface SupervisedDevice {
  /** The name of the target that it runs on. */
  readonly target: string;
  /** What it has printed so far, apart from messages. */
  readonly output: string;
  /** Aborts when the test file has ended, in whatever way. */
  readonly signal: AbortSignal;
  /** Sends a value to `receiveFromHost`. */
  send(key: string, value: string): void;
  /** Gives the oldest value that `sendToHost` sent with this key. Rejects if the test file ends first. */
  receive(key: string): Promise<string>;
}

/** Runs on this computer, beside a test file. If it rejects, the file fails. */
export type Supervisor = (device: SupervisedDevice) => void | Promise<void>;

/** The device's line buffer. */
const MAX_MESSAGE_BYTES = 256;

interface Letter {
  readonly key: string;
  readonly value: string;
}

interface Waiter {
  readonly key: string;
  resolve(value: string): void;
  reject(error: Error): void;
}

export class DeviceMailbox implements SupervisedDevice {
  readonly target: string;
  readonly #ender = new AbortController();
  readonly #letters: Letter[] = [];
  readonly #waiters: Waiter[] = [];
  readonly #write: (text: string) => void;
  readonly #readOutput: () => string;

  constructor(target: string, write: (text: string) => void, readOutput: () => string) {
    this.target = target;
    this.#write = write;
    this.#readOutput = readOutput;
  }

  get output(): string {
    return this.#readOutput();
  }

  get signal(): AbortSignal {
    return this.#ender.signal;
  }

  send(key: string, value: string): void {
    if (!/^[\w-]+$/.test(key)) throw new Error(`the key "${key}" may hold only letters, digits, "_" and "-"`);
    const message = `{{${key};${escapeValue(value)}}}`;
    const size = Buffer.byteLength(message);
    if (size > MAX_MESSAGE_BYTES)
      throw new Error(`a message may have ${MAX_MESSAGE_BYTES} bytes, but "${key}" has ${size}`);
    this.#write(`${message}\n`);
  }

  receive(key: string): Promise<string> {
    const index = this.#letters.findIndex((letter) => letter.key === key);
    if (index >= 0) return Promise.resolve(this.#letters.splice(index, 1)[0].value);
    return new Promise((resolve, reject) => {
      this.#waiters.push({ key, resolve, reject });
      if (this.signal.aborted) this.end();
    });
  }

  deliver(key: string, value: string): void {
    const index = this.#waiters.findIndex((waiter) => waiter.key === key);
    if (index >= 0) this.#waiters.splice(index, 1)[0].resolve(value);
    else this.#letters.push({ key, value });
  }

  end(): void {
    this.#ender.abort();
    for (const { key, reject } of this.#waiters.splice(0)) reject(new Error(`the test never sent "${key}"`));
  }
}

/** Node 20 cannot import TypeScript, so it is bundled to `outfile` first. Packages load from there as usual. */
export async function loadSupervisor(file: string, outfile: string): Promise<Supervisor> {
  try {
    await build({
      entryPoints: [file],
      outfile,
      bundle: true,
      packages: "external",
      platform: "node",
      format: "esm",
      target: "node20",
      plugins: [sourceFiles],
      logLevel: "silent",
    });
    const { default: supervisor } = await import(pathToFileURL(outfile).href);
    if (typeof supervisor === "function") return supervisor;
    throw new Error("its default export must be a function");
  } catch (error) {
    throw new BuildError("BAD_TEST", `cannot load ${file}: ${messageOf(error)}`);
  }
}
