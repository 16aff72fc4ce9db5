import { dice, latin1, pattern } from "../rig.js";

const NAMES = ["a", "ab", "config.json", "m", "a longer name than most", "z"];

const isBelow = (path, directory) => path === directory || path.startsWith(`${directory}/`);

function moved(tree, from, to) {
  const entries = Object.entries(tree).filter(([path]) => path !== to);
  return Object.fromEntries(
    entries.map(([path, value]) => [isBelow(path, from) ? to + path.slice(from.length) : path, value]),
  );
}

/** Seeded steps that all succeed. Each lists the trees that it passes through, from the one before to the one after. */
export function workload(seed, largest) {
  const { below, pick } = dice(seed);

  function edit(tree, path) {
    const states = tree[path] === undefined ? [tree, { ...tree, [path]: "=" }] : [tree];
    const mode = tree[path] === undefined || below(3) === 0 ? "w" : "r+";
    let text = mode === "w" ? "" : tree[path].slice(1);
    const calls = [];
    for (let count = 1 + below(3); count > 0; count--) {
      const position = pick([text.length, text.length, below(text.length + 40)]) % largest;
      const bytes = pattern(1 + below(pick([12, 60, largest])), below(256));
      if (below(5) === 0) {
        text = text.slice(0, position).padEnd(position, "\0");
        calls.push((files, fd) => files.ftruncateSync(fd, position));
      } else {
        text =
          text.slice(0, position).padEnd(position, "\0") +
          latin1(bytes) +
          text.slice(position + bytes.length);
        calls.push((files, fd) => files.writeSync(fd, bytes, 0, bytes.length, position));
      }
      if (count > 1 && below(2) === 0) continue;
      states.push({ ...tree, [path]: `=${text}` });
      calls.push((files, fd, reached) => {
        files.fsyncSync(fd);
        reached();
      });
    }
    const run = (files, reached) => {
      const fd = files.openSync(path, mode);
      if (tree[path] === undefined) reached();
      for (const call of calls) call(files, fd, reached);
      files.closeSync(fd);
    };
    return { name: `edit ${path}`, states, run };
  }

  return function next(tree) {
    const paths = Object.keys(tree);
    const directories = [
      "",
      "",
      ...paths.filter((path) => tree[path] === "dir" && path.split("/").length < 4),
    ];
    const path = `${pick(directories)}/${pick(NAMES)}`;
    const existing = paths.length > 0 ? pick(paths) : undefined;
    const isEmpty = (directory) => !paths.some((each) => each.startsWith(`${directory}/`));
    const step = (name, after, run) => ({ name, states: [tree, after], run });
    const kind = below(10);
    if (kind < 2 && tree[path] === undefined && paths.length < 14) {
      return step(`mkdir ${path}`, { ...tree, [path]: "dir" }, (files) => files.mkdirSync(path));
    }
    if ((kind === 2 || paths.length > 14) && existing && isEmpty(existing)) {
      const { [existing]: _, ...rest } = tree;
      return step(`remove ${existing}`, rest, (files) => files.rmSync(existing, { recursive: true }));
    }
    if (kind < 6 && existing && !isBelow(path, existing) && isEmpty(path)) {
      const fits = tree[path] === undefined || (tree[path] === "dir") === (tree[existing] === "dir");
      const rename = (files) => files.renameSync(existing, path);
      if (fits) return step(`rename ${existing} to ${path}`, moved(tree, existing, path), rename);
    }
    return tree[path] === "dir" || paths.length > 14 ? next(tree) : edit(tree, path);
  };
}

export function isSameTree(a, b) {
  return (
    Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((path) => a[path] === b[path])
  );
}
