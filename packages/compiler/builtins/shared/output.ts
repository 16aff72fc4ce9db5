import { writeByte } from "./system.js";
import { scalarAt, utf8Byte, utf8Length } from "./text/code-points.js";

/** Writes UTF-8 to the console, and allocates nothing. */
export function writeText(text: string): void {
  for (let index = 0; index < text.length; index++) {
    const point = scalarAt(text, index);
    if (point > 0xffff) index++;
    const length = utf8Length(point);
    for (let position = 0; position < length; position++) writeByte(utf8Byte(point, length, position));
  }
}

export function writeLine(text: string): void {
  writeText(text);
  writeByte(0x0a);
}
