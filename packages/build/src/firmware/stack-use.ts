import { describePlace, isCompilers, placesOf, type SourcePlace } from "../debug/source-places.js";
import type { Image } from "../image/image.js";
import { type Obstacle, StackDepths } from "../image/stack-depth.js";
import { printable } from "../text-layout.js";
import { formatBytes } from "./memory-use.js";

/** Eight registers, and a word to align them. */
const EXCEPTION_FRAME = 36;
/** What the FPU adds to it: s0 to s15, FPSCR and a reserved word. */
const FPU_FRAME = 72;
const ASYNC_BUILTINS = /[\\/]builtins[\\/]shared[\\/]async[\\/]/;

/** The most stack that an image can take, in bytes. */
export interface StackUse {
  /** With the handlers. If `unbounded` is set, this leaves that out. */
  readonly worstCase: number;
  /** What each priority of interrupts adds to it. */
  readonly perHandler: number;
  readonly unbounded?: {
    /** A recursion, a frame whose size is known only at run time, or a call through a pointer in the program's C. */
    readonly kind: "recursion" | "frame" | "pointer";
    readonly place?: SourcePlace;
    /** For a recursion: whether it goes through the code that starts or resumes every async function. */
    readonly isAsync?: boolean;
    /** For a place in a built-in, the line of the program that leads to it. */
    readonly caller?: SourcePlace;
  };
}

/** Prefers an obstacle that the app's author can remove. */
async function chooseObstacle(obstacles: readonly Obstacle[], elf: string): Promise<StackUse["unbounded"]> {
  const addresses = [...new Set(obstacles.flatMap(({ sites, callers }) => [...sites, ...callers]))];
  const places = await placesOf(elf, addresses);
  const placesAt = (sites: readonly number[]): SourcePlace[] =>
    sites.flatMap((site) => places[addresses.indexOf(site)]);
  const isOwn = (place: SourcePlace): boolean => !isCompilers(place);
  for (const { kind, sites } of obstacles) {
    const place = placesAt(sites).find(isOwn);
    const isAsync = kind === "recursion" && placesAt(sites).some(({ file }) => ASYNC_BUILTINS.test(file));
    if (place) return { kind, place, ...(isAsync && { isAsync }) };
  }
  const [{ kind, sites, callers }] = obstacles;
  return { kind, place: placesAt(sites)[0], caller: placesAt(callers).find(isOwn) };
}

/** A handler may hold calls that lead to the collector, but the compiler has proved that it never makes them. */
function measureHandlers(image: Image): { depth: number; obstacles: readonly Obstacle[] } {
  const routines = image.inHandlers();
  const [entry, collector] = ["solder_interrupt", "so_make_room"].map((name) => image.named(name)?.address);
  const depths = new StackDepths(routines, new Map(collector === undefined ? [] : [[collector, 0]]));
  return { depth: entry === undefined ? 0 : depths.of(routines.at(entry)), obstacles: depths.obstacles };
}

/** For interrupts of one priority, whose handlers do not nest. */
export async function measureStack(
  image: Image,
  elf: string,
  entry: string,
  usesFpu = false,
): Promise<StackUse> {
  const depths = new StackDepths(image);
  const depthOf = (name: string): number => {
    const routine = image.named(name);
    return routine === undefined ? 0 : depths.of(routine);
  };
  const main = depthOf(entry);
  const handlers = measureHandlers(image);
  const perHandler = EXCEPTION_FRAME + (usesFpu ? FPU_FRAME : 0) + handlers.depth;
  // A report starts at the top of the stack, with interrupts masked.
  const worstCase = Math.max(main + perHandler, depthOf("so_report"));
  const obstacles = [...depths.obstacles, ...handlers.obstacles];
  if (obstacles.length === 0) return { worstCase, perHandler };
  return { worstCase, perHandler, unbounded: await chooseObstacle(obstacles, elf) };
}

/** A handler can interrupt those of lower priorities, so there may be one on the stack for each. */
export function withPriorities(use: StackUse, count: number): StackUse {
  return { ...use, worstCase: use.worstCase + (count - 1) * use.perHandler };
}

const CAUSES = {
  recursion: "is recursive",
  frame: "sizes its frame at run time",
  pointer: "calls through a pointer",
} as const;

export function formatStackUse({ worstCase, perHandler, unbounded }: StackUse): string {
  if (unbounded === undefined) {
    return `Stack: at most ${formatBytes(worstCase)}, with ${formatBytes(perHandler)} for each priority of interrupts\n`;
  }
  const { kind, place, caller, isAsync } = unbounded;
  const culprit =
    place && caller ? `the built-in ${place.name}, reached from ${describePlace(caller)},` : undefined;
  const subject = culprit ?? (place ? describePlace(place) : "a library function");
  const cause = isAsync ? "is async, and async calls may nest" : CAUSES[kind];
  return printable(`Stack: no bound, since ${subject} ${cause}. The rest takes ${formatBytes(worstCase)}\n`);
}

export function stackWarning({ worstCase }: StackUse, stackSize: number): string | undefined {
  if (worstCase <= stackSize) return undefined;
  const advice = `Set "target.stackSize" to ${Math.ceil(worstCase / 8) * 8} or more.`;
  return `the stack may need ${formatBytes(worstCase)}, but has ${formatBytes(stackSize)}. ${advice}`;
}
