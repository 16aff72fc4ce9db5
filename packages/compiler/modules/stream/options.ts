import { type Callback, errors, type Failure } from "./errors.js";

export interface Write {
  chunk: unknown;
  encoding: string;
  callback: Callback | undefined;
}

export type TransformCallback = (error?: Failure, chunk?: unknown) => void;

export interface Options {
  objectMode?: boolean;
  readableObjectMode?: boolean;
  writableObjectMode?: boolean;
  highWaterMark?: number;
  readableHighWaterMark?: number;
  writableHighWaterMark?: number;
  encoding?: BufferEncoding;
  defaultEncoding?: BufferEncoding;
  decodeStrings?: boolean;
  emitClose?: boolean;
  autoDestroy?: boolean;
  allowHalfOpen?: boolean;
  readable?: boolean;
  writable?: boolean;
  signal?: AbortSignal;
  construct?(done: Callback): void;
  destroy?(error: Failure, done: Callback): void;
  read?(size: number): void;
  write?(chunk: unknown, encoding: string, done: Callback): void;
  writev?(writes: Write[], done: Callback): void;
  final?(done: Callback): void;
  transform?(chunk: unknown, encoding: string, done: TransformCallback): void;
  flush?(done: TransformCallback): void;
}

export function highWaterMarkOf(given: number | undefined, objectMode: boolean): number {
  if (given === undefined || given === null) return objectMode ? 16 : 16 * 1024;
  if (!Number.isInteger(given) || given < 0) throw errors.invalidLimit();
  return given;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
