// Builds and reads images from the format's description, with none of the store's code.

import { crc32 } from "node:zlib";

export function crc(...parts) {
  const bits = (~crc32(Buffer.concat(parts)) >>> 0).toString(2).padStart(32, "0");
  return Number.parseInt([...bits].reverse().join(""), 2);
}

const pad = (bytes, unit) =>
  Buffer.concat([bytes, Buffer.alloc((unit - (bytes.length % unit)) % unit, 0xff)]);

export function record(programSize, key, value, flags = 0) {
  const [name, data] = [Buffer.from(key), Buffer.from(value)];
  const header = Buffer.from(`8366685418000100${"00".repeat(16)}`, "hex");
  header.writeUInt32LE(flags, 8);
  header.writeUInt16LE(name.length, 12);
  header.writeUInt32LE(data.length, 16);
  header.writeUInt32LE(crc(header.subarray(0, 20), name, data), 20);
  return Buffer.concat([pad(header, programSize), pad(Buffer.concat([name, data]), programSize)]);
}

export const master = (programSize, version) =>
  record(programSize, "TDBS", [version, version >> 8, 1, 0, 0, 0, 0, 0]);

/** An area with no reserved data. Each entry is the arguments of `record`. */
export function area(programSize, version, entries = []) {
  const records = entries.map((entry) => record(programSize, ...entry));
  return Buffer.concat([pad(Buffer.alloc(72, 0xff), programSize), master(programSize, version), ...records]);
}

/** Reads a device of two equal halves by the rules of Mbed OS 6.17, with its defects. */
export function readAsMbed(bytes, programSize) {
  const up = (size) => Math.ceil(size / programSize) * programSize;
  const logs = [0, 1].map((number) => {
    const half = Buffer.from(bytes.subarray((number * bytes.length) / 2, ((number + 1) * bytes.length) / 2));
    const records = [];
    for (let offset = up(72); offset + 24 < half.length && half.readUInt32LE(offset) === 0x54686683; ) {
      const keyEnd = offset + up(24) + half.readUInt16LE(offset + 12);
      const end = keyEnd + half.readUInt32LE(offset + 16);
      const [key, value] = [half.subarray(offset + up(24), keyEnd), half.subarray(keyEnd, end)];
      if (
        end >= half.length ||
        crc(half.subarray(offset, offset + 20), key, value) !== half.readUInt32LE(offset + 20)
      )
        break;
      records.push({ key: key.toString(), value, isDeletion: half[offset + 11] >= 0x80 });
      offset = up(end);
    }
    return records;
  });
  const [first, second] = logs.map((log) => log[0]?.value.readUInt16LE(0));
  const isFirst = second === undefined || first > second || first === 0;
  const values = new Map();
  for (const { key, value, isDeletion } of logs[isFirst ? 0 : 1].slice(1)) {
    if (isDeletion) values.delete(key);
    else values.set(key, value.toString("latin1"));
  }
  return values;
}

/** A master record as Mbed's collection copies it into the log, with zeros after its header. */
export const copiedMaster = (programSize, version) =>
  master(programSize, version).fill(0, 24, Math.ceil(24 / programSize) * programSize);
