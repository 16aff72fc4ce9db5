import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeBoard, refusalFor } from "../../build/src/targets/board-description.js";
import { Fields } from "../../build/src/targets/fields.js";
import { entryOf } from "../../build/src/targets/json-file.js";
import { chips } from "../src/chips.js";

const sourceOf = (name) => JSON.stringify(fileURLToPath(new URL(name, import.meta.url)));
const SOURCES = {
  '"@solder-os/hal"': sourceOf("../../hal/src/index.ts"),
  '"./index.js"': sourceOf("../src/index.ts"),
  '"./sim/nrf52.js"': sourceOf("../src/sim/nrf52.ts"),
};

/** For a board's fields, as solder.json would have them. */
export function makeBoard(board) {
  const declared = { console: { tx: "P0.6", rx: "P0.8" }, ...board };
  const fields = new Fields([entryOf("solder.json", "mine", declared)]);
  return chips.makeBoard(describeBoard(fields, board.chip, ""), refusalFor(fields));
}

/** Its `createModel` and `createBoard`, on the package's source. */
export async function loadBoard(board) {
  const { fields, files } = makeBoard(board);
  const folder = mkdtempSync(join(tmpdir(), "solder-board-"));
  try {
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(
        join(folder, name),
        text.replace(/"[^"]+"(?=;$)/gm, (path) => SOURCES[path] ?? path),
      );
    }
    return await import(join(folder, fields.model));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
