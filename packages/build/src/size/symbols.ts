import { runArmTool } from "../tools.js";

export interface ImageSymbol {
  readonly name: string;
  readonly address: number;
  /** 0 for a label. */
  readonly size: number;
}

/** In order of address, and the largest first where they share one. */
export async function readSymbols(elf: string): Promise<ImageSymbol[]> {
  const listing = await runArmTool("nm", ["--portability", "--defined-only", elf], process.cwd());
  const symbols = Array.from(
    listing.matchAll(/^(\S+) \w ([\da-f]+) ?([\da-f]*)/gm),
    ([, name, address, size]) => ({
      name,
      address: Number.parseInt(address, 16),
      size: Number.parseInt(size || "0", 16),
    }),
  );
  return symbols.sort((a, b) => a.address - b.address || b.size - a.size);
}

/** The symbols in a range, cut so that no byte is in two. The C libraries' have several names and entry points. */
export function disjointIn(symbols: readonly ImageSymbol[], start: number, end: number): ImageSymbol[] {
  const found: ImageSymbol[] = [];
  let covered = start;
  for (const symbol of symbols) {
    const [address, stop] = [Math.max(symbol.address, covered), Math.min(symbol.address + symbol.size, end)];
    if (stop <= address) continue;
    found.push({ name: symbol.name, address, size: stop - address });
    covered = stop;
  }
  return found;
}

/** The compiler keeps a program's variables in one struct. This gives its members, which end where the next starts. */
export async function membersOf(
  struct: ImageSymbol,
  names: readonly string[],
  elf: string,
): Promise<ImageSymbol[]> {
  const listing = await runArmTool("readelf", ["--debug-dump=info", "--dwarf-depth=3", elf], process.cwd());
  const layouts = listing.split(/^ <1>/m).map((type) =>
    Array.from(
      type.matchAll(/DW_AT_name +:.* (\w+)\r?\n(?: {4}<.*\r?\n)*?.*DW_AT_data_member_location: (\d+)/g),
      ([, name, offset]) => ({
        name,
        offset: Number(offset),
      }),
    ),
  );
  const members = layouts.find((layout) => layout.map(({ name }) => name).join() === names.join());
  if (members === undefined || members.length === 0) return [struct];
  return members.map(({ name, offset }, index) => ({
    name,
    address: struct.address + offset,
    size: (members[index + 1]?.offset ?? struct.size) - offset,
  }));
}
