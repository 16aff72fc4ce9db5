import { checkList } from "../error.js";
import { Writer } from "../wire/writer.js";
import type { Codec } from "./codec.js";
import type { EdnsOption } from "./data.js";
import { genericText } from "./zone-text.js";

function write(writer: Writer, options: readonly EdnsOption[]): void {
  for (const option of checkList("the options", options)) {
    writer.uint16("an option's code", option?.code);
    const length = writer.reserve(2);
    writer.bytes("an option's data", option.data);
    writer.setLength(length);
  }
}

/** RFC 6891, section 6.1.2. No zone file holds one, so it has no form of its own there. */
export const opt: Codec<readonly EdnsOption[]> = {
  read(reader) {
    const options: EdnsOption[] = [];
    while (reader.remaining > 0) options.push({ code: reader.uint16(), data: reader.bytes(reader.uint16()) });
    return options;
  },
  write,
  format(options) {
    const writer = new Writer(new Uint8Array(64));
    write(writer, options);
    return genericText(writer.finish());
  },
};
