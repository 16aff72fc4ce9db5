import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { escapeMarkup } from "./markup.js";

/** "0", "1", or "z" for a wire that nothing drives or pulls. */
type Level = string;

interface Signal {
  readonly name: string;
  /** For each column of the picture in which it changed: the levels that it went to, with the last at the end. */
  readonly columns: Map<number, Level[]>;
  changes: number;
}

const [LEFT, COLUMNS, RIGHT, ROW, AXIS] = [64, 860, 36, 40, 28];
const TOP_OF: Record<Level, number> = { "1": 10, z: 20, "0": 30 };
const UNITS = [
  ["s", 1e9],
  ["ms", 1e6],
  ["µs", 1e3],
  ["ns", 1],
] as const;

const linesOf = (file: string): AsyncIterable<string> => createInterface({ input: createReadStream(file) });

/** Reads the file twice, so that its size does not matter. */
async function readTrace(file: string): Promise<{ signals: Signal[]; endNs: number }> {
  let endNs = 1;
  for await (const line of linesOf(file))
    if (line.startsWith("#")) endNs = Math.max(endNs, Number(line.slice(1)));
  const signals = new Map<string, Signal>();
  let column = 0;
  for await (const line of linesOf(file)) {
    const [, id, name] = /^\$var wire 1 (\S+) (\S+)/.exec(line) ?? [];
    const signal = signals.get(line.slice(1));
    if (id !== undefined) signals.set(id, { name, columns: new Map(), changes: -1 });
    else if (line.startsWith("#")) column = Math.round((Number(line.slice(1)) / endNs) * COLUMNS);
    else if (signal !== undefined) {
      const others = signal.columns.get(column)?.filter((level) => level !== line[0]) ?? [];
      signal.columns.set(column, [...others, line[0]]);
      signal.changes++;
    }
  }
  // A pin's first change only sets it up.
  return { signals: [...signals.values()].filter(({ changes }) => changes > 1), endNs };
}

function drawSignal({ name, columns }: Signal, row: number): string {
  const top = row * ROW;
  const moves = [...columns].map(([column, levels], index) => {
    const heights = levels.map((level) => top + TOP_OF[level]);
    return `${index === 0 ? `M${LEFT + column} ${heights[0]}` : `H${LEFT + column}`}V${heights.join("V")}`;
  });
  const label = `<text x="${LEFT - 8}" y="${top + 24}" text-anchor="end">${escapeMarkup(name)}</text>`;
  return `${label}<path d="${moves.join("")}H${LEFT + COLUMNS}" fill="none" stroke="#1c64b8" stroke-width="1.5"/>`;
}

function drawAxis(endNs: number, bottom: number): string[] {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(endNs / 10)));
  const stepNs = decade * ([1, 2, 5].find((factor) => endNs / (factor * decade) <= 10) ?? 10);
  const [unit, unitNs] = UNITS.find(([, length]) => length <= stepNs) ?? UNITS[3];
  return Array.from({ length: Math.floor(endNs / stepNs) + 1 }, (_, index) => {
    const x = LEFT + Math.round(((index * stepNs) / endNs) * COLUMNS);
    const label = `<text x="${x}" y="${bottom + 18}" text-anchor="middle">${(index * stepNs) / unitNs} ${unit}</text>`;
    return `<path d="M${x} 4V${bottom}" stroke="#ddd"/>${label}`;
  });
}

/** Draws the pins that changed in a VCD file of the simulator's, as SVG. */
export async function drawWaveform(file: string): Promise<string> {
  const { signals, endNs } = await readTrace(file);
  const [width, bottom] = [LEFT + COLUMNS + RIGHT, signals.length * ROW];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + AXIS}" font-family="sans-serif" font-size="12">
<title>Waveforms</title>
<rect width="100%" height="100%" fill="#fff"/>
${[...drawAxis(endNs, bottom), ...signals.map(drawSignal)].join("\n")}
</svg>
`;
}
