import { sep } from "node:path";
import { encodeName } from "../littlefs/names.js";
import { InputError } from "./output.js";

/** What Windows would take for a separator, a stream, a device or another name. */
const UNSAFE_ON_WINDOWS = /[\\:]|[. ]$|^(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/i;

/** Where a path of the volume is under a folder. It is bytes, since a name need not be UTF-8. */
export function hostPath(folder: string, path: string): Buffer {
  const parts: Uint8Array[] = [Buffer.from(folder)];
  for (const name of path.split("/").slice(1)) {
    if (process.platform === "win32" && UNSAFE_ON_WINDOWS.test(name)) {
      throw new InputError(`Windows cannot hold the name "${name}"`);
    }
    parts.push(Buffer.from(sep), encodeName(name));
  }
  return Buffer.concat(parts);
}
