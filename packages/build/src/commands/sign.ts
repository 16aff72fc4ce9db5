import type { KeyObject } from "node:crypto";
import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { createVerifier, describeImage, signImage, verifyImage } from "@solder-os/update/node";
import { type Command, InvalidArgumentError } from "commander";
import { BuildError, messageOf } from "../error.js";
import { isPastedKey, openKey } from "../signing-key.js";
import { printable } from "../text-layout.js";

interface SignFlags {
  readonly key?: string;
  readonly imageVersion?: string;
  readonly out?: string;
  readonly securityCounter?: number;
  readonly board?: string;
  readonly layout?: Uint8Array;
  readonly headerSize?: number;
  readonly show?: boolean;
  readonly verify?: boolean;
}

const MOST_BYTES = 64 << 20;
/** How the other files of a build start: ELF, UF2 and Intel HEX. */
const NOT_RAW = /^(.ELF|UF2\n|:[\dA-F]{10})/i;

function parseInteger(text: string): number {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function parseHex(text: string): Uint8Array {
  if (!/^([\da-f]{2})+$/i.test(text))
    throw new InvalidArgumentError("It must be pairs of hexadecimal digits.");
  return Buffer.from(text, "hex");
}

function required(value: string | undefined, flag: string): string {
  if (value === undefined)
    throw new BuildError("BAD_ENTRY", `this needs ${flag}. Add --help to see the usage.`);
  return value;
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    if ((await stat(path)).size > MOST_BYTES) throw new Error("it is larger than 64 MiB");
    return await readFile(path);
  } catch (error) {
    throw new BuildError("BAD_ENTRY", `cannot read ${path}: ${messageOf(error)}`);
  }
}

async function readKeyFile(path: string): Promise<KeyObject> {
  const file = await readBytes(path);
  try {
    return openKey(file);
  } catch (error) {
    throw new BuildError("BAD_ENTRY", messageOf(error));
  }
}

async function writeImage(path: string, image: Uint8Array, inputs: readonly string[]): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  try {
    for (const input of inputs) {
      const { dev, ino } = await stat(input);
      if (old?.dev === dev && old.ino === ino) throw new Error(`that would overwrite ${input}`);
    }
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, image);
  } catch (error) {
    throw new BuildError("CANNOT_WRITE", `cannot write ${path}: ${messageOf(error)}`);
  }
}

function show(image: Uint8Array): void {
  const { version, securityCounter, board, headerSize, programSize, size, digest, keyHash } =
    describeImage(image);
  const lines = [
    `Version           ${version}`,
    `Security counter  ${securityCounter}`,
    `Board             ${board === undefined ? "None, so Solder's bootloader refuses it" : printable(JSON.stringify(board))}`,
    `Bytes             ${size}, of which ${headerSize} are the header and ${programSize} the program`,
    `SHA-256           ${digest ?? "None"}`,
    `Key's SHA-256     ${keyHash ?? "None"}`,
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

async function sign(path: string, program: Buffer, flags: SignFlags): Promise<Uint8Array> {
  const keyFile = required(flags.key, "--key");
  const version = required(flags.imageVersion, "--image-version");
  const out = required(flags.out, "--out");
  if (NOT_RAW.test(program.toString("latin1", 0, 16)))
    throw new BuildError("BAD_ENTRY", `${path} is not a raw image. Give the build's firmware.bin.`);
  const image = signImage(program, { ...flags, key: await readKeyFile(keyFile), version });
  await writeImage(out, image, [path, keyFile]);
  return image;
}

async function signCommand(path: string, flags: SignFlags): Promise<void> {
  if (isPastedKey(flags.key ?? ""))
    throw new BuildError("BAD_ENTRY", "--key takes the path of a key's file, and not the key.");
  const bytes = await readBytes(path);
  try {
    if (flags.verify) verifyImage(bytes, createVerifier(await readKeyFile(required(flags.key, "--key"))));
    show(flags.verify || flags.show ? bytes : await sign(path, bytes, flags));
    if (flags.verify) process.stdout.write("The signature is good.\n");
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "UpdateError") throw error;
    throw new BuildError("BAD_ENTRY", `${error.message}.`);
  }
}

export function addSignCommand(program: Command): void {
  program
    .command("sign")
    .description("sign an image in MCUboot's format, or show or verify one")
    .argument("<image>", "a raw image, such as firmware.bin, or a signed one")
    .option("--key <file>", "an ECDSA P-256 key, in PEM or DER. SOLDER_KEY_PASSPHRASE opens an encrypted one")
    .option("--image-version <version>", "such as 1.2.3 or 1.2.3+4")
    .option("--out <file>", "where to write the signed image")
    .option("--security-counter <number>", "a device refuses a lower one than it has confirmed", parseInteger)
    .option("--board <name>", "a device of another name refuses the image")
    .option(
      "--layout <digest>",
      "as the build prints it. A device with another layout refuses the image",
      parseHex,
    )
    .option("--header-size <bytes>", "the room before the program (default: 512)", parseInteger)
    .option("--show", "print what a signed image says of itself")
    .option("--verify", "check a signed image against the key, which may be a public one")
    .action(signCommand);
}
