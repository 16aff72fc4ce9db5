import { Tier } from "../facts/tiers.js";
import { getOrCreate } from "../memoize.js";
import type { CFunction, CProgram } from "./c-functions.js";
import { hashOf, identifierFrom, Names } from "./text.js";

/** In operations and tests. gcc takes about as long to start as to compile 100 of them. */
export const PART_SIZE = 2000;

// Each is a multiple of the size of a part.
/** The largest program that stays in one part. */
const MAX_WHOLE = 2.5;
const MIN_PART = 0.25;
/** The largest function, with its own followers, that goes where its callers are. */
const MAX_FOLLOWER = 0.2;

/** The functions of one C file. */
export interface Group {
  name: string;
  tier: Tier;
  functions: CFunction[];
}

/** A function, and those that only it calls, which gcc will mostly inline. */
interface Cluster {
  leader: CFunction;
  members: CFunction[];
  size: number;
  /** The function beside which it stands: its leader, or one in the only file that calls that. */
  host: CFunction;
}

/** For each function. Undefined stands for the entry points. */
type Callers = Map<CFunction, Set<CFunction | undefined>>;

function totalOf(things: readonly { size: number }[]): number {
  return things.reduce((sum, { size }) => sum + size, 0);
}

function findCallers({ functions, entered }: CProgram): Callers {
  const callers = new Map(functions.map((fn) => [fn, new Set<CFunction | undefined>()]));
  for (const callee of entered) callers.get(callee)?.add(undefined);
  for (const caller of functions)
    for (const callee of caller.callees) if (callee !== caller) callers.get(callee)?.add(caller);
  return callers;
}

/** The app's code stays out of the other tiers' parts, which each edit would otherwise change. */
function mayJoin(fn: CFunction, host: CFunction): boolean {
  return fn.inlining !== "never" && (fn.tier !== Tier.app || host.tier === Tier.app);
}

/** Whether a function follows depends only on it and its callees, so that an edit moves few. */
function findClusters(callers: Callers, maxFollower: number): Cluster[] {
  const followers = new Map<CFunction | undefined, CFunction[]>();
  const leaders: CFunction[] = [];
  for (const [fn, [caller, ...others]] of callers) {
    if (caller !== undefined && others.length === 0)
      getOrCreate(followers, caller, (): CFunction[] => []).push(fn);
    else leaders.push(fn);
  }
  // Callers first. A chain of calls may be too long to recurse over.
  const order = [...leaders];
  for (const fn of order) order.push(...(followers.get(fn) ?? []));

  const clusters = new Map<CFunction, Cluster>();
  for (const leader of order.reverse()) {
    const cluster = { leader, members: [leader], size: leader.size, host: leader };
    for (const follower of followers.get(leader) ?? []) {
      const { members, size } = clusters.get(follower) as Cluster;
      if ((size > maxFollower && follower.inlining !== "always") || !mayJoin(follower, leader)) continue;
      cluster.members.push(...members);
      cluster.size += size;
      clusters.delete(follower);
    }
    clusters.set(leader, cluster);
  }
  return [...clusters.values()];
}

/** gcc can then inline such a function into all its callers, and knows which registers it leaves alone. */
function moveToCallingFiles(clusters: Cluster[], callers: Callers, maxSize: number): void {
  const clusterOf = new Map(clusters.flatMap((cluster) => cluster.members.map((fn) => [fn, cluster])));
  const settled = new Set<Cluster>();
  function hostOf(cluster: Cluster): CFunction {
    if (settled.has(cluster)) return cluster.host;
    settled.add(cluster);
    const { leader, size } = cluster;
    if (size > maxSize || callers.get(leader)?.has(undefined)) return leader;
    const hosts = Array.from(callers.get(leader) ?? [], (fn) =>
      hostOf(clusterOf.get(fn as CFunction) as Cluster),
    );
    const [first = leader] = hosts;
    if (mayJoin(leader, first) && hosts.every(({ file, tier }) => file === first.file && tier === first.tier))
      cluster.host = first;
    return cluster.host;
  }
  clusters.forEach(hostOf);
}

function bySource(a: Cluster, b: Cluster): number {
  if (a.host.file !== b.host.file) return a.host.file < b.host.file ? -1 : 1;
  return a.host.at - b.host.at || (a.leader.name < b.leader.name ? -1 : 1);
}

/** The lower, the better a place it is for a cut. */
function rankOfGap(before: Cluster, after: Cluster): number {
  const [left, right] = [before, after].map(({ host, leader }) => [...host.file.split("/"), leader.name]);
  const depth = right.findIndex((name, index) => name !== left[index]);
  const isInFile = depth === right.length - 1;
  return (isInFile ? 2 ** 16 : depth) * 2 ** 32 + hashOf(right[depth]);
}

/**
 * Cuts between packages if it can, else between folders, files, and last functions. A hash of the name chooses among
 * equals: a cut in the middle would move with every edit.
 */
function cut(clusters: Cluster[], partSize: number): Cluster[][] {
  const total = totalOf(clusters);
  let best: { index: number; rank: number } | undefined;
  let before = 0;
  for (let index = 1; index < clusters.length && total > partSize; index++) {
    before += clusters[index - 1].size;
    if (Math.min(before, total - before) < MIN_PART * partSize) continue;
    const rank = rankOfGap(clusters[index - 1], clusters[index]);
    if (best === undefined || rank < best.rank) best = { index, rank };
  }
  if (best === undefined) return clusters.length > 0 ? [clusters] : [];
  return [...cut(clusters.slice(0, best.index), partSize), ...cut(clusters.slice(best.index), partSize)];
}

/** Divides the functions among C files. The first is the one for the entry points. */
export function partition(program: CProgram, partSize: number): Group[] {
  const main = { name: "main", tier: Tier.app, functions: program.functions };
  if (totalOf(program.functions) <= MAX_WHOLE * partSize) return [main];
  const callers = findCallers(program);
  const clusters = findClusters(callers, MAX_FOLLOWER * partSize);
  moveToCallingFiles(clusters, callers, MAX_FOLLOWER * partSize);
  clusters.sort(bySource);

  const isEntered = ({ leader }: Cluster): boolean => program.entered.includes(leader);
  const membersOf = (some: Cluster[]): CFunction[] => some.flatMap(({ members }) => members);
  const groups = [{ ...main, functions: membersOf(clusters.filter(isEntered)) }];
  const names = new Names();
  for (const tier of [Tier.packages, Tier.builtins, Tier.app]) {
    const ofTier = clusters.filter((cluster) => cluster.host.tier === tier && !isEntered(cluster));
    for (const part of cut(ofTier, partSize)) {
      const { file } = part[0].host;
      const name = names.add(
        `${identifierFrom(file.replace(/^@[^/]*|\/src|\.\w+$/g, ""))}_`,
        `${tier}${file}`,
      );
      groups.push({ name, tier, functions: membersOf(part) });
    }
  }
  return groups;
}
