import { BlockSet } from "../block-set.js";
import { divideUp } from "../bytes.js";
import { damaged, hasCode } from "../error.js";
import { isName, join } from "../path.js";
import { Directory } from "./directory.js";
import type { Table } from "./table.js";

function tablesAgree({ disk, layout }: Table): boolean {
  const { tables, clusterCount, bits } = layout;
  // The first two entries hold flags, which some systems set in one copy only.
  for (let offset = Math.floor(bits / 4); offset < divideUp((clusterCount + 2) * bits, 8); offset++) {
    for (const table of tables)
      if (disk.get(table + offset, 1) !== disk.get(tables[0] + offset, 1)) return false;
  }
  return true;
}

export function checkFat(table: Table): string[] {
  const { clusterCount, clusterSize, rootCluster } = table.layout;
  const problems: string[] = [];
  const used = new BlockSet(clusterCount + 2);
  const directories = [{ path: "", cluster: 0, parent: 0 }];

  function attempt(path: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!hasCode(error, "EILSEQ")) throw error;
      problems.push(`/${path}: ${error.reason}`);
    }
  }

  function claim(first: number): number {
    let length = 0;
    for (let cluster = first; cluster !== 0; length++) {
      const next = table.next(cluster);
      if (!used.add(cluster)) throw damaged(`cluster ${cluster} is used twice`);
      cluster = next;
    }
    return length;
  }

  function checkDirectory(path: string, first: number, parent: number): void {
    claim(first || rootCluster);
    const directory = new Directory(table, first);
    // Some writers give FAT32's root by its cluster, and not as 0.
    const stated = first === 0 ? 0 : directory.parent();
    if (stated !== parent && !(parent === 0 && stated === rootCluster))
      problems.push(`/${path}: its ".." is not its parent`);
    for (
      let entry = directory.entryFrom(0);
      entry !== undefined;
      entry = directory.entryFrom(entry.index + 1)
    ) {
      const { name, isDirectory, cluster, size } = entry;
      attempt(join(path, name), () => {
        if (!isName(name)) throw damaged("the name is impossible");
        if (isDirectory && cluster === 0) throw damaged("the directory has no cluster");
        if (isDirectory) directories.push({ path: join(path, name), cluster, parent: first });
        else if (claim(cluster) !== divideUp(size, clusterSize))
          throw damaged(`its clusters do not match its ${size} bytes`);
      });
    }
  }

  for (const { path, cluster, parent } of directories)
    attempt(path, () => checkDirectory(path, cluster, parent));
  let lost = 0;
  for (let cluster = 2; cluster < clusterCount + 2; cluster++)
    if (table.isInUse(cluster) && !used.has(cluster)) lost++;
  if (lost > 0) problems.push(`clusters that are in use, but belong to no file: ${lost}`);
  if (!tablesAgree(table)) problems.push("the copies of the allocation table differ");
  return problems;
}
