import type { Image } from "../image/image.js";
import type { Call, Routine } from "../image/routine.js";

/** A return address has the Thumb bit, and lies after a 4-byte call. */
const CALL_OFFSET = 5;
/** A report that has no address of its own starts in one of these. */
const REPORTERS = ["so_fail", "so_report_out_of_memory"];
const INTERRUPT_ENTRY = "solder_interrupt";
const THROWS = /^so_(throw|throw_unmerged|pend)$/;

interface Frame {
  readonly routine: Routine;
  readonly site: number;
  /** Undefined for the place of the fault itself. */
  readonly callee: Routine | undefined;
}

/** The routines that a call may go on to, and yet leave no return address of the kind that firmware lists. */
function onwardCalls(image: Image, { calls }: Routine): (Call & { target: number })[] {
  return calls.flatMap((call) => {
    if (call.target === undefined) return image.pointedTo.map((target) => ({ ...call, target }));
    return call.isTail ? [{ ...call, target: call.target }] : [];
  });
}

function leadsTo(image: Image, start: Routine | undefined, end: Routine): boolean {
  const reached = new Set(start ? [start] : []);
  for (const routine of reached)
    for (const { target } of onwardCalls(image, routine)) reached.add(image.at(target));
  return reached.has(end);
}

/** The jumps on the way from one routine to another, innermost first. Where several could be it, the routine's start. */
function jumpsBetween(image: Image, start: Routine | undefined, end: Routine): number[] {
  const sites: number[] = [];
  const seen = new Set([end]);
  for (let routine = start; routine !== undefined && !seen.has(routine); ) {
    seen.add(routine);
    const ways = onwardCalls(image, routine).filter(({ target }) => leadsTo(image, image.at(target), end));
    if (ways.length === 0) break;
    sites.unshift(ways.length === 1 ? ways[0].site : routine.address);
    routine = ways.every(({ target }) => target === ways[0].target) ? image.at(ways[0].target) : undefined;
  }
  return sites;
}

/** Firmware lists an address once, so beyond a chain's end may lie more rounds of any recursion in it. */
function openEnds(image: Image, chain: readonly Frame[]): Routine[] {
  const ends = new Set([chain[chain.length - 1].routine]);
  for (const end of ends)
    for (const { routine, callee } of chain) if (leadsTo(image, callee, end)) ends.add(routine);
  return [...ends];
}

function framesAt(image: Image, returnAddresses: readonly number[]): Frame[] {
  return returnAddresses.flatMap((address) => {
    const site = address - CALL_OFFSET;
    const routine = image.around(site);
    const target = routine?.calls.find((call) => call.site === site && !call.isTail)?.target;
    return routine === undefined || target === undefined ? [] : [{ routine, site, callee: image.at(target) }];
  });
}

/** With `isAnchored`, it must start at the first frame. Of two as long, the later wins: stale words lie below a frame's own. */
function longestChain(image: Image, frames: readonly Frame[], isAnchored: boolean): Frame[] {
  const chains: { frames: Frame[]; ends: Routine[] }[] = [];
  let longest: Frame[] = [];
  for (const [index, frame] of frames.entries()) {
    let inner: Frame[] | undefined = isAnchored && index > 0 ? undefined : [];
    for (const chain of chains) {
      const fits = chain.ends.some((end) => leadsTo(image, frame.callee, end));
      if (fits && chain.frames.length >= (inner?.length ?? 0)) inner = chain.frames;
    }
    if (inner === undefined) continue;
    const extended = [...inner, frame];
    // The frames beyond this are those of the code that was interrupted.
    if (isAnchored && frame.routine.name === INTERRUPT_ENTRY) return extended;
    chains.push({ frames: extended, ends: openEnds(image, extended) });
    if (extended.length >= longest.length) longest = extended;
  }
  return longest;
}

/**
 * Firmware lists the words on its stack that look like return addresses, some of them left by earlier calls. This
 * keeps those that the image's calls join up, and gives the places of the calls that led to `fault`, innermost first.
 */
export function findCallers(
  image: Image,
  fault: number | undefined,
  returnAddresses: readonly number[],
): number[] {
  const frames = framesAt(image, returnAddresses);
  let chain: Frame[];
  if (fault === undefined) {
    const start = frames.findIndex(({ callee }) => REPORTERS.includes(callee?.name ?? ""));
    chain = longestChain(image, frames.slice(Math.max(start, 0)), start >= 0);
  } else {
    const routine = image.around(fault);
    if (routine === undefined) return [];
    const isThrow = THROWS.test(framesAt(image, [fault + CALL_OFFSET])[0]?.callee?.name ?? "");
    // An exception that was passed up has taken its callers off the stack.
    if (isThrow && !frames.some((frame) => frame.routine === routine)) return [];
    chain = longestChain(image, [{ routine, site: fault, callee: undefined }, ...frames], true);
  }
  const sites = chain.flatMap(({ site, callee }, index) =>
    index === 0 ? [site] : [...jumpsBetween(image, callee, chain[index - 1].routine), site],
  );
  return fault === undefined ? sites : sites.slice(1);
}
