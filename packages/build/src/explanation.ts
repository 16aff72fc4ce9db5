import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import type { Cost } from "@solder-os/compiler";
import { printable } from "./text-layout.js";

const MAX_LINE_LENGTH = 110;

/** The nearest folder with a `package.json`, or else the entry's own. */
function appFolderOf(entry: string): string {
  for (let folder = dirname(entry); folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(entry);
}

function formatLine(costs: Cost[]): string {
  const { file, line, lineText } = costs[0].location;
  const place = `${relative(process.cwd(), file)}:${line}`;
  const notes = costs.flatMap(({ description, isHot, advice }) => [
    `    ${description}${isHot ? ", in a loop" : ""}`,
    ...(advice ? [`      ${advice}`] : []),
  ]);
  return [`${place}: ${lineText.trim().slice(0, MAX_LINE_LENGTH)}`, ...notes].map(printable).join("\n");
}

/** Lists the lines of the app itself, and counts those of its dependencies. */
export function formatCosts(costs: readonly Cost[], entry: string): string {
  const folder = appFolderOf(entry);
  const own = new Map<string, Cost[]>();
  const others = new Set<string>();
  for (const cost of costs) {
    const path = relative(folder, cost.location.file);
    const isOwn =
      !isAbsolute(path) && !path.split(sep).some((part) => part === ".." || part === "node_modules");
    const key = `${path}:${cost.location.line}`;
    if (isOwn) own.set(key, [...(own.get(key) ?? []), cost]);
    else others.add(key);
  }
  const summary = `Lines that allocate, use doubles or stay generic: ${own.size} in the app, ${others.size} in its packages.`;
  return `${[...[...own.values()].map(formatLine), summary].join("\n")}\n`;
}
