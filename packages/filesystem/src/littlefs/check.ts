import { BlockSet } from "../block-set.js";
import { damaged, hasCode } from "../error.js";
import { isName, join } from "../path.js";
import { isVisible, requireChild } from "./directory.js";
import { FIRST_PAIR, type Link } from "./items.js";
import { compareName, decodeName, readName } from "./names.js";
import type { PairList } from "./pair-list.js";
import { type Content, readContent } from "./skip-list.js";
import { Type } from "./tags.js";

/** What a power cut leaves, an unfinished rename or an orphan, is no problem: the next change mends it. */
export function checkLittlefs(pairs: PairList): string[] {
  const { medium } = pairs;
  const problems: string[] = [];
  const listed = new BlockSet(medium.blockCount);
  const used = new BlockSet(medium.blockCount);
  const directories = [{ path: "", link: FIRST_PAIR }];

  function attempt(path: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!hasCode(error, "EILSEQ")) throw error;
      problems.push(`/${path}: ${error.reason}`);
    }
  }

  function claim(block: number): void {
    if (!used.add(block)) throw damaged(`block ${block} is used twice`);
  }

  function checkFile(content: Content): void {
    content.visitBlocks(claim);
    content.verify();
  }

  function checkDirectory(path: string, link: Link): void {
    let previous: Uint8Array | undefined;
    pairs.findInDirectory(link, (pair) => {
      for (const block of pair.link) claim(block);
      if (!listed.has(pair.link[0])) throw damaged(`block ${pair.link[0]} is missing from the list of pairs`);
      for (let id = 0; id < pair.count; id++) {
        if (!isVisible(pairs, pair, id)) continue;
        const isInOrder = previous === undefined || compareName(medium, pair.name(id), previous) > 0;
        previous = readName(medium, pair.name(id));
        const name = decodeName(previous);
        attempt(join(path, name), () => {
          if (!isName(name)) throw damaged("the name is impossible");
          if (!isInOrder) throw damaged("the name is out of order, or there twice");
          if (pair.name(id).type === Type.file) checkFile(readContent(medium, pair.struct(id)));
          else directories.push({ path: join(path, name), link: requireChild(pair, id) });
        });
      }
      return false;
    });
  }

  attempt("", () => {
    pairs.load();
    pairs.each((pair) => void listed.add(pair.link[0]));
    for (const { path, link } of directories) attempt(path, () => checkDirectory(path, link));
    if (problems.length > 0 || pairs.state.hasOrphans) return;
    pairs.each((pair) => {
      if (!used.has(pair.link[0])) throw damaged(`block ${pair.link[0]} belongs to no directory`);
    });
  });
  return problems;
}
