export { getUint16, getUint32, setUint16, setUint32 } from "@solder-os/kvstore-port";

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (left[index] !== right[index]) return false;
  }
  return true;
}

export function isFilledWith(bytes: Uint8Array, value: number): boolean {
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] !== value) return false;
  }
  return true;
}
