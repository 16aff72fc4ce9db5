import { dirname, resolve } from "node:path";
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { FLASH_METHODS } from "../boards/flash.js";
import { BuildError } from "../error.js";
import { readText } from "../user-files.js";
import type { AttachedBoard } from "./attached-board.js";

export interface ListedBoard extends AttachedBoard {
  readonly target: string;
  readonly peripherals: readonly string[];
}

interface Field {
  readonly wanted: string;
  /** Undefined if the value will not do. */
  read(value: unknown): unknown;
}

const isText = (value: unknown): value is string => typeof value === "string" && /^\P{Cc}+$/u.test(value);
const text = (wanted: string): Field => ({ wanted, read: (value) => (isText(value) ? value : undefined) });

function number(wanted: string, least: number, most: number): Field {
  const read = (value: unknown): number | undefined => {
    const parsed = typeof value === "number" || isText(value) ? Number(value) : Number.NaN;
    return parsed >= least && parsed <= most ? parsed : undefined;
  };
  return { wanted, read };
}

function choice(names: readonly string[], mbedNames: Record<string, string>): Field {
  const meanings = new Map([...names.map((name) => [name, name] as const), ...Object.entries(mbedNames)]);
  return { wanted: `one of ${names.join(", ")}`, read: (value) => meanings.get(`${value}`.toLowerCase()) };
}

const FIELDS = new Map<string, Field>([
  ["target", text("a target's name")],
  ["port", text("a serial port, such as /dev/ttyACM0 or COM4")],
  ["drive", text("the folder of the board's USB drive")],
  ["probe", text("a probe's serial number")],
  [
    "via",
    choice(FLASH_METHODS, { default: "drive", copy: "drive", cp: "drive", xcopy: "drive", shell: "drive" }),
  ],
  ["reset", choice(["none", "break"], { default: "break" })],
  ["baud", number("a baud rate", 50, 20_000_000)],
  ["resetDelay", number("0 to 600 seconds", 0, 600)],
  [
    "peripherals",
    {
      wanted: "a list of names",
      read: (list) => (Array.isArray(list) && list.every(isText) ? list : undefined),
    },
  ],
]);

/** The keys of Mbed's `muts_all.json`. */
const MBED_KEYS = new Map([
  ["mcu", "target"],
  ["disk", "drive"],
  ["copy_method", "via"],
  ["reset_type", "reset"],
  ["reset_tout", "resetDelay"],
]);

const MAX_LENGTH = 1 << 20;
const MAX_BRACKETS = 2000;

type Fail = (offset: number, problem: string) => never;

function readBoard(node: Node, fail: Fail): ListedBoard {
  if (node.type !== "object") fail(node.offset, 'a board must be an object, with a "target" and a "port"');
  const board: Record<string, unknown> = {};
  for (const [keyNode, valueNode] of (node.children ?? []).map(({ children = [] }) => children)) {
    const written: string = keyNode.value;
    const key = MBED_KEYS.get(written) ?? written;
    const field =
      FIELDS.get(key) ??
      fail(keyNode.offset, `"${written}" is unknown. A board has: ${[...FIELDS.keys()].join(", ")}`);
    if (key in board) fail(keyNode.offset, `"${key}" is given twice`);
    board[key] =
      field.read(getNodeValue(valueNode)) ?? fail(valueNode.offset, `"${written}" must be ${field.wanted}`);
  }
  const { target, port } = board;
  if (!isText(target) || !isText(port))
    fail(node.offset, `this board has no "${isText(target) ? "port" : "target"}"`);
  return { peripherals: [], ...board, target, port };
}

/** Reads a list of boards, or an object of them as Mbed has it. */
export function parseBoardList(source: string, file: string): ListedBoard[] {
  const fail: Fail = (offset, problem) => {
    throw new BuildError(
      "BAD_BOARD",
      `${file}:${source.slice(0, offset).split(/\r\n?|\n/).length}: ${problem}`,
    );
  };
  // The parser recurses.
  if (source.length > MAX_LENGTH || source.split(/[[{]/).length > MAX_BRACKETS)
    fail(0, "it is too large for a list of boards");
  const errors: ParseError[] = [];
  const root = parseTree(source, errors, { allowTrailingComma: true });
  for (const { error, offset } of errors)
    fail(
      offset,
      printParseErrorCode(error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase(),
    );

  const nodes = (root?.children ?? []).map((child) =>
    child.type === "property" ? (child.children?.[1] ?? child) : child,
  );
  if (nodes.length === 0)
    fail(0, 'it lists no board. Write [{ "target": "microbit", "port": "/dev/ttyACM0" }]');
  const boards = nodes.map((node) => readBoard(node, fail));
  for (const [index, { port }] of boards.entries()) {
    if (boards.findIndex((other) => other.port === port) < index)
      fail(findNodeAtLocation(nodes[index], ["port"])?.offset ?? 0, `two boards have the port ${port}`);
  }
  return boards;
}

export async function readBoardList(file: string): Promise<ListedBoard[]> {
  const boards = parseBoardList(await readText(file, "BAD_BOARD"), file);
  return boards.map((board) => ({ ...board, drive: board.drive && resolve(dirname(file), board.drive) }));
}
