import type { Entry } from "../targets/entry.js";
import { fold } from "../targets/suggest.js";
import { fullName } from "./option.js";
import { apply, type Change, type Settings } from "./settings.js";
import { STORAGE_TYPE, suitsStorageType } from "./storage-keys.js";
import type { Dialect } from "./values.js";

/** Changes that hold where `label` does. */
export interface Block {
  readonly label: string;
  readonly setBy: string;
  readonly changes: readonly Change[];
}

/** Is given each key that names no option, and may throw. */
export type OnUnknown = (entry: Entry) => void;

export function readChanges(
  settings: Settings,
  entries: readonly Entry[],
  owner: string,
  dialect: Dialect,
  onUnknown: OnUnknown,
): Change[] {
  const changes: Change[] = [];
  for (const entry of entries) {
    const change = settings.read(entry, owner, dialect);
    if (change === undefined) {
      onUnknown(entry);
      continue;
    }
    const rival = changes.find(
      ({ setting, action, storageType }) =>
        setting === change.setting && action === "set" && storageType === change.storageType,
    );
    if (rival && change.action === "set" && JSON.stringify(rival.value) !== JSON.stringify(change.value)) {
      const name = fullName(change.setting.option);
      entry.fail(`"${entry.key}" and "${rival.entry.key}" give ${name} two values. Remove one.`);
    }
    changes.push(change);
  }
  return changes;
}

/** The blocks of a file's `target_overrides`: "*" first, and then the others as they are written. */
export function blocksIn(file: Entry): Entry[] {
  const blocks = file.get("target_overrides")?.members() ?? [];
  return [...blocks.filter(({ key }) => key === "*"), ...blocks.filter(({ key }) => key !== "*")];
}

export interface Applied {
  readonly holds: (label: string) => boolean;
  /** The changes that were left out because they are for another storage type. */
  readonly unsuited: ReadonlySet<Change>;
}

/**
 * Applies the blocks in order. The labels are settled first, so that one that the app adds also selects a package's
 * block. The storage type is next, since some keys hold only under one.
 */
export function applyBlocks(
  settings: Settings,
  blocks: readonly Block[],
  targetNames: readonly string[],
  mbedLabels: readonly string[],
): Applied {
  const labels = settings.get("target.labels");
  const storageType = settings.get(STORAGE_TYPE);
  const implied = new Set(mbedLabels.map(fold));
  const holds = (label: string): boolean =>
    implied.has(fold(label)) ||
    ["*", ...targetNames, ...(labels.value as string[])].map(fold).includes(fold(label));

  function applyWhere(isDue: (change: Change) => boolean): void {
    for (const { label, setBy, changes } of blocks) {
      for (const change of holds(label) ? changes.filter(isDue) : []) {
        apply(change, setBy);
        if (change.setting !== labels || change.action !== "remove") continue;
        for (const removed of change.value as string[]) implied.delete(fold(removed));
      }
    }
  }

  applyWhere(({ setting }) => setting === labels);
  applyWhere(({ setting }) => setting === storageType);
  const all = blocks.flatMap(({ label, changes }) => (holds(label) ? changes : []));
  const unsuited = new Set(all.filter((change) => !suitsStorageType(change, storageType, all)));
  applyWhere((change) => change.setting !== labels && !unsuited.has(change));
  return { holds, unsuited };
}
