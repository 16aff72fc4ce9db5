import { allocateBuffer, allocateString, bufferLength, copyBytes, loadByte } from "solder:intrinsics";
import { DataViewBuiltin } from "../../specialized/binary/data-view.js";
import { TypedArray } from "../../specialized/binary/typed-array.js";
import { toText } from "../../specialized/conversions.js";
import { describeFields } from "../inspect/containers.js";
import type { Layout } from "../inspect/layout.js";
import { raiseRangeError, raiseTypeError } from "../raise.js";
import { REPLACEMENT, setPoint, utf8Length, utf16Length } from "./code-points.js";

interface Options {
  fatal?: unknown;
  ignoreBOM?: unknown;
  stream?: unknown;
}

const BYTE_ORDER_MARK = 0xfeff;
/** Marks a sequence that is well-formed as far as the bytes go. */
const CUT_SHORT = 4;

/**
 * Gives the code point at that offset. For a bad sequence it gives the negated length of its valid start,
 * which is at least 1, and has CUT_SHORT added if only the end of the bytes spoiled it.
 */
function readSequence(buffer: ArrayBuffer, at: number, end: number): number {
  const lead = loadByte(buffer, at);
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  let point = lead & (0x7f >> length);
  for (let position = 1; position < length; position++) {
    if (at + position >= end) return 0 - position - CUT_SHORT;
    const byte = loadByte(buffer, at + position);
    if ((byte & 0xc0) !== 0x80 || (position === 1 && !mayFollow(lead, byte))) return 0 - position;
    point = ((point << 6) | (byte & 0x3f)) & 0x1fffff;
  }
  return point;
}

/** Rules out overlong forms, surrogates, and points above 0x10ffff. */
function mayFollow(lead: number, byte: number): boolean {
  if (lead === 0xe0) return byte >= 0xa0;
  if (lead === 0xed) return byte < 0xa0;
  if (lead === 0xf0) return byte >= 0x90;
  return lead !== 0xf4 || byte < 0x90;
}

function sequenceLength(sequence: number): number {
  return sequence < 0 ? (0 - sequence) & 3 : utf8Length(sequence);
}

function isUtf8Label(label: string): boolean {
  const name = label.trim().toLowerCase();
  return name === "utf-8" || name === "utf8" || name === "unicode-1-1-utf-8";
}

export class TextDecoderBuiltin {
  declare readonly $fatal: boolean;
  declare readonly $keepsMark: boolean;
  /** Whether the stream has had its first character. */
  declare $started: boolean;
  /** The start of a character that the next chunk may finish. */
  declare $pending: ArrayBuffer | undefined;

  constructor(label: unknown, options?: Options | null) {
    this.$fatal = !!options?.fatal;
    this.$keepsMark = !!options?.ignoreBOM;
    this.$started = false;
    this.$pending = undefined;
    if (label !== undefined && label !== "utf-8" && !isUtf8Label(toText(label))) {
      raiseRangeError(`The "${toText(label)}" encoding is not supported: firmware decodes only UTF-8`);
    }
  }

  get encoding(): string {
    return "utf-8";
  }

  get fatal(): boolean {
    return this.$fatal;
  }

  get ignoreBOM(): boolean {
    return this.$keepsMark;
  }

  get [Symbol.toStringTag](): string {
    return "TextDecoder";
  }

  decode(input: unknown, options?: Options | null): string {
    const streams = !!options?.stream;
    if (input instanceof TypedArray || input instanceof DataViewBuiltin) {
      return this.$decodeChunk(input.$buffer, input.$offset, input.byteLength, streams);
    }
    const buffer = input === undefined ? allocateBuffer(0) : input;
    if (!(buffer instanceof ArrayBuffer))
      raiseTypeError('The "input" argument must be an ArrayBuffer or a view');
    return this.$decodeChunk(buffer, 0, bufferLength(buffer), streams);
  }

  $decodeChunk(buffer: ArrayBuffer, offset: number, count: number, streams: boolean): string {
    const pending = this.$pending;
    if (pending === undefined) return this.$decodeRange(buffer, offset, offset + count, streams);
    this.$pending = undefined;
    const joined = allocateBuffer(bufferLength(pending) + count);
    copyBytes(joined, 0, pending, 0, bufferLength(pending));
    copyBytes(joined, bufferLength(pending), buffer, offset, count);
    return this.$decodeRange(joined, 0, bufferLength(joined), streams);
  }

  /** Measures the text first, so that it is allocated once. */
  $decodeRange(buffer: ArrayBuffer, from: number, end: number, streams: boolean): string {
    const skipsMark = !this.$started && !this.$keepsMark && from < end;
    const start = skipsMark && readSequence(buffer, from, end) === BYTE_ORDER_MARK ? from + 3 : from;
    let length = 0;
    let wide = false;
    let stop = start;
    while (stop < end) {
      const sequence = readSequence(buffer, stop, end);
      if (streams && sequence < -CUT_SHORT) break;
      if (sequence < 0 && this.$fatal) {
        this.$started = this.$started && streams;
        raiseTypeError("The encoded data was not valid for encoding utf-8");
      }
      if (sequence < 0 || sequence > 0xff) wide = true;
      length = (length + utf16Length(sequence)) | 0;
      stop += sequenceLength(sequence);
    }
    this.$started = streams && (this.$started || stop > from);
    if (streams && stop < end) {
      const pending = allocateBuffer(end - stop);
      copyBytes(pending, 0, buffer, stop, end - stop);
      this.$pending = pending;
    }
    const text = allocateString(length, wide);
    let index = 0;
    for (let at = start; at < stop; ) {
      const sequence = readSequence(buffer, at, end);
      index = setPoint(text, index, sequence < 0 ? REPLACEMENT : sequence);
      at += sequenceLength(sequence);
    }
    return text;
  }

  $inspect(layout: Layout): void {
    describeFields(layout, { encoding: this.encoding, fatal: this.$fatal, ignoreBOM: this.$keepsMark });
  }
}
