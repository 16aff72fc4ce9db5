import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { BuildError } from "../error.js";
import { readText } from "../user-files.js";

export interface TestFile {
  /** Its path from the current folder, with forward slashes. */
  readonly name: string;
  readonly path: string;
  /** What must be attached to the board. */
  readonly peripherals: readonly string[];
  readonly timeoutSeconds: number;
  /** It has no path if only another Greentea host knows the name. */
  readonly supervisor?: { readonly name: string; readonly path?: string };
}

const DEFAULT_TIMEOUT_SECONDS = 60;
export const MAX_TIMEOUT_SECONDS = 86_400;
const TAG = /^\s*\/\/\s*@(peripherals?|timeout|supervisor)\b:?(.*)$/i;

type Tags = Pick<TestFile, "peripherals" | "timeoutSeconds"> & { supervisor?: string };

/** Reads the comments that say what a file needs. They are known without building or running it. */
export function readTags(source: string, name: string): Tags {
  const peripherals: string[] = [];
  let timeoutSeconds = DEFAULT_TIMEOUT_SECONDS;
  let supervisor: string | undefined;
  for (const [index, line] of source.split(/\r\n|[\r\n]/).entries()) {
    const match = TAG.exec(line);
    if (match === null) continue;
    const [tag, value] = [match[1].toLowerCase(), match[2].trim()];
    const check = (isValid: boolean, wanted: string): void => {
      if (!isValid)
        throw new BuildError("BAD_TEST", `${name}:${index + 1}: @${tag} takes ${wanted}, but got "${value}"`);
    };
    if (tag === "timeout") {
      timeoutSeconds = Number(/^(\d+) ?s?$/.exec(value)?.[1]);
      check(
        timeoutSeconds >= 1 && timeoutSeconds <= MAX_TIMEOUT_SECONDS,
        `1 to ${MAX_TIMEOUT_SECONDS} seconds`,
      );
    } else if (tag === "supervisor") {
      check(/^[\w-]+$/.test(value), 'a name such as "echo", for echo.supervisor.ts');
      supervisor = value;
    } else {
      const names = value.split(/[\s,]+/).filter(Boolean);
      check(names.length > 0, 'names such as "SD, 24LC256"');
      peripherals.push(...names);
    }
  }
  return { peripherals, timeoutSeconds, supervisor };
}

export function nameOf(path: string): string {
  return relative(".", path).replaceAll(sep, "/");
}

export async function readTestFile(path: string): Promise<TestFile> {
  const name = nameOf(path);
  const { supervisor, ...tags } = readTags(await readText(path, "BAD_TEST"), name);
  if (supervisor === undefined) return { name, path, ...tags };
  const candidates = ["ts", "js"].map((extension) =>
    join(dirname(path), `${supervisor}.supervisor.${extension}`),
  );
  return {
    name,
    path,
    ...tags,
    supervisor: { name: supervisor, path: candidates.find((file) => existsSync(file)) },
  };
}

/** Peripherals' names are compared without regard to case. */
export function includesPeripheral(list: readonly string[], wanted: string): boolean {
  return list.some((name) => name.toLowerCase() === wanted.toLowerCase());
}
