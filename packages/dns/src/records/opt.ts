import { badArgument, checkList, malformed } from "../error.js";
import { Writer } from "../wire/writer.js";
import type { Codec } from "./codec.js";
import type { EdnsOption } from "./data.js";
import { genericText } from "./zone-text.js";

export const OptionCode = { nsid: 3, clientSubnet: 8, cookie: 10, padding: 12, extendedError: 15 } as const;

/** For the options whose own fields fix their length: RFC 7871, section 6, and RFC 8914, section 2. */
function lengthFault({ code, data }: EdnsOption): string | undefined {
  if (code === OptionCode.extendedError && data.length < 2) return "an extended error has no code";
  if (code === OptionCode.clientSubnet && (data.length < 4 || data.length !== 4 + ((data[2] + 7) >> 3)))
    return `a client subnet has ${data.length} bytes, which does not fit its prefix`;
  return undefined;
}

function write(writer: Writer, options: readonly EdnsOption[]): void {
  for (const option of checkList("the options", options)) {
    writer.uint16("an option's code", option?.code);
    const length = writer.reserve(2);
    writer.bytes("an option's data", option.data);
    writer.setLength(length);
    const fault = lengthFault(option);
    if (fault !== undefined) throw badArgument(fault);
  }
}

/** RFC 6891, section 6.1.2. No zone file holds one, so it has no form of its own there. */
export const opt: Codec<readonly EdnsOption[]> = {
  read(reader) {
    const options: EdnsOption[] = [];
    while (reader.remaining > 0) {
      const start = reader.offset;
      const option = { code: reader.uint16(), data: reader.bytes(reader.uint16()) };
      const fault = lengthFault(option);
      if (fault !== undefined) throw malformed(fault, start);
      options.push(option);
    }
    return options;
  },
  write,
  format(options) {
    const writer = new Writer(new Uint8Array(64));
    write(writer, options);
    return genericText(writer.finish());
  },
};
