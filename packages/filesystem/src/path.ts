import { FileSystemError } from "./error.js";

const MAX_DEPTH = 256;

export function isName(name: string): boolean {
  return name !== "" && name !== "." && name !== ".." && !name.includes("/") && !name.includes("\0");
}

export function namesOf(path: string): string[] {
  return path === "" ? [] : path.split("/");
}

/** Throws unless it is a path of the `FileSystem` port. */
export function checkPath(path: string): void {
  const names = namesOf(path);
  if (!names.every(isName)) throw new FileSystemError("EINVAL", 'a name is empty, "." or "..", or has a NUL');
  if (names.length > MAX_DEPTH)
    throw new FileSystemError("ENAMETOOLONG", `a path has over ${MAX_DEPTH} names`);
}

export function join(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isWithin(path: string, directory: string): boolean {
  return path === directory || path.startsWith(`${directory}/`);
}

/** Turns a path as `node:fs` takes it into the port's. As in POSIX, the root is its own parent. */
export function resolve(path: string): string {
  if (typeof path !== "string") throw new FileSystemError("EINVAL", `a path is a string, not ${typeof path}`);
  if (path === "") throw new FileSystemError("ENOENT", "the path is empty");
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/");
}
