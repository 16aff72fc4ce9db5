/** How many bytes at the end begin a character that is not complete. */
function unfinishedUtf8(bytes: Buffer): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if (byte >> 6 === 0b10) continue;
    const size = Math.clz32(~(byte << 24));
    return size > count && size <= 4 ? count : 0;
  }
  return 0;
}

function unfinishedUtf16(bytes: Buffer): number {
  const odd = bytes.length & 1;
  const endsInLead = bytes.length >= 2 && bytes[bytes.length - odd - 1] >> 2 === 0x36;
  return endsInLead ? odd + 2 : odd;
}

function normalized(label: string): BufferEncoding {
  if (!Buffer.isEncoding(label)) {
    throw Object.assign(new TypeError(`Unknown encoding: ${label}`), { code: "ERR_UNKNOWN_ENCODING" });
  }
  const name = label.toLowerCase().replace("-", "");
  if (name === "ucs2") return "utf16le";
  return name === "binary" ? "latin1" : (name as BufferEncoding);
}

export class StringDecoder {
  readonly encoding: BufferEncoding;
  #held = Buffer.alloc(0);

  constructor(encoding?: string) {
    this.encoding = encoding ? normalized(encoding) : "utf8";
  }

  write(chunk: Uint8Array | string): string {
    if (typeof chunk === "string") return chunk;
    const bytes = Buffer.concat([this.#held, chunk]);
    const end = bytes.length - this.#unfinished(bytes);
    this.#held = Buffer.from(bytes.subarray(end));
    return bytes.toString(this.encoding, 0, end);
  }

  end(chunk?: Uint8Array | string): string {
    const text = chunk === undefined ? "" : this.write(chunk);
    const rest = this.#held.toString(this.encoding);
    this.#held = Buffer.alloc(0);
    return text + rest;
  }

  #unfinished(bytes: Buffer): number {
    if (this.encoding === "utf8") return unfinishedUtf8(bytes);
    if (this.encoding === "utf16le") return unfinishedUtf16(bytes);
    return this.encoding.startsWith("base64") ? bytes.length % 3 : 0;
  }
}

export default { StringDecoder };
