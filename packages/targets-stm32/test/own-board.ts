import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeBoard, refusalFor } from "../../build/src/targets/board-description.js";
import { Fields } from "../../build/src/targets/fields.js";
import { entryOf } from "../../build/src/targets/json-file.js";
import { chips } from "../src/chips.js";

const sourceOf = (name) => fileURLToPath(new URL(`../src/${name}`, import.meta.url));
export const SUMMARIES = chips.list();

/** The modules for a board's fields, as solder.json would have them. */
export function writeModules(name, board, names) {
  const fields = new Fields([entryOf("solder.json", name, { console: { tx: "PA2", rx: "PA3" }, ...board })]);
  const housing = board.package ?? SUMMARIES.find((each) => each.name === board.chip).packages[0];
  return chips.write(describeBoard(fields, board.chip, housing), refusalFor(fields), names);
}

/** Its `createModel` and `createBoard`, on the package's source. */
export async function loadBoard(board) {
  const family = board.chip.slice(5, 7);
  const names = {
    className: "Mine",
    drivers: sourceOf(`${family}.ts`),
    models: sourceOf(`sim/${family}.ts`),
    board: "./board.ts",
  };
  const written = writeModules("mine", board, names);
  const folder = mkdtempSync(join(tmpdir(), "solder-board-"));
  try {
    for (const part of ["board", "model"]) writeFileSync(join(folder, `${part}.ts`), written[part]);
    const { createModel, createBoard } = await import(join(folder, "model.ts"));
    return { createModel, createBoard, tables: await import(join(folder, "board.ts")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
