import fs from "node:fs";
import { expect } from "vitest";
import { dice, latin1, pattern, scratch, treeOf } from "./rig.js";

const NAMES = [
  "a",
  "ab",
  "B.TXT",
  "a rather long name.text",
  "a rather long name.too",
  "grüße",
  ".hidden",
  "z9",
];
const MODES = ["r", "r+", "w", "w+", "wx", "a", "a+", "ax+"];

function outcome(call) {
  try {
    return call();
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.code;
  }
}

/** Makes the same random calls on `node:fs` and on a volume, and expects the same results and the same errors. */
export function compareWithNode(remount, { seed, steps, largest }) {
  const { below, pick } = dice(seed);
  const root = scratch();
  const node = { fs, root, open: [] };
  const ours = { fs: remount(), root: "", open: [] };
  const size = () => below(pick([10, 80, 700, largest]));
  const directories = [""];
  const newPath = () => `${pick(directories)}/${pick(NAMES)}`;
  const closeAll = () => {
    for (const side of [node, ours]) for (const fd of side.open.splice(0)) side.fs.closeSync(fd);
  };

  for (let step = 0; step < steps; step++) {
    const [path, other, mode, length] = [newPath(), newPath(), pick(MODES), size()];
    const bytes = pattern(1 + size(), step);
    const position = pick([null, null, size()]);
    const slot = below(node.open.length || 1);
    const isDirectory = outcome(() => fs.statSync(root + path).isDirectory()) === true;
    const byPath = {
      write: ({ fs, root }) => fs.writeFileSync(root + path, bytes),
      append: ({ fs, root }) => fs.appendFileSync(root + path, bytes),
      read: ({ fs, root }) => latin1(fs.readFileSync(root + path)),
      truncate: ({ fs, root }) => fs.truncateSync(root + path, length),
      mkdir: ({ fs, root }) => fs.mkdirSync(root + path),
      rmdir: ({ fs, root }) => fs.rmdirSync(root + path),
      unlink: ({ fs, root }) => fs.unlinkSync(root + path),
      rename: ({ fs, root }) => fs.renameSync(root + path, root + other),
      list: ({ fs, root }) => fs.readdirSync(root + path).sort(),
      stat: ({ fs, root }) => fs.statSync(root + path).isFile() && fs.statSync(root + path).size,
      open: ({ fs, root, open }) =>
        isDirectory || open.length > 3 || open.push(fs.openSync(root + path, mode)),
    };
    const byDescriptor = {
      writeAt: ({ fs, open }) => fs.writeSync(open[slot], bytes, 0, bytes.length, position),
      readAt: ({ fs, open }) => {
        const buffer = new Uint8Array(length + 1);
        return [fs.readSync(open[slot], buffer, 0, buffer.length, position), latin1(buffer)];
      },
      // Linux gives EINVAL, and we give EBADF, if the file is not open for writing.
      ftruncate: ({ fs, open }) => outcome(() => fs.ftruncateSync(open[slot], length)) === undefined,
      fstat: ({ fs, open }) => fs.fstatSync(open[slot]).size,
      fsync: (side) => (side === ours ? side.fs.fsyncSync(side.open[slot]) : undefined),
      close: ({ fs, open }) => fs.closeSync(open.splice(slot, 1)[0]),
    };
    const [name, call] = pick(Object.entries(node.open.length > 0 && below(2) ? byDescriptor : byPath));
    let expected = outcome(() => call(node));
    // Linux gives this one of two errors that apply, for a rename to an ancestor.
    if (name === "rename" && expected === "ENOTEMPTY" && !isDirectory) expected = "EISDIR";
    const actual = outcome(() => call(ours));
    const isEitherError =
      name === "rename" && [expected, actual].every((code) => /^ENO(ENT|TDIR)$/.test(code));
    if (!isEitherError) expect(actual, `step ${step}: ${name} ${path} ${other}`).toEqual(expected);
    if (name === "mkdir" && expected === undefined && path.split("/").length < 4) directories.push(path);
    if (directories.length > 6) directories.splice(1, 1);

    if (step % 200 === 199) {
      closeAll();
      ours.fs = remount();
      expect(ours.fs.volume.check()).toEqual([]);
      expect(treeOf(ours.fs)).toEqual(treeOf(fs, root));
    }
  }
  closeAll();
  return treeOf(fs, root);
}
