import { BuildError } from "../error.js";
import { type Declaration, discoverDeclarations } from "./discovery.js";
import { ADDRESS_SPACE, Fields, shapeProblem } from "./fields.js";
import type { MemoryRegion, Programmer, Target } from "./target.js";

type Declarations = Map<string, Declaration>;

const MAX_INTERRUPTS = 496;

/** The declaration, then the one that it inherits from, and so on. */
function lineageOf(first: Declaration, declarations: Declarations): Declaration[] {
  const lineage = [first];
  for (const { file, name, fields } of lineage) {
    const fail = (problem: string): never => {
      throw new BuildError("BAD_TARGET", `${file}: "${name}" ${problem}`);
    };
    const problem = shapeProblem(fields);
    if (problem !== undefined) fail(problem);
    if (fields.inherits === undefined) break;
    const parent =
      (typeof fields.inherits === "string" ? declarations.get(fields.inherits.toLowerCase()) : undefined) ??
      fail(`inherits from ${JSON.stringify(fields.inherits)}, which no installed package declares`);
    if (lineage.includes(parent)) {
      fail(`inherits in a cycle: ${[...lineage, parent].map((each) => each.name).join(" → ")}`);
    }
    lineage.push(parent);
  }
  return lineage;
}

function regionOf(fields: Fields, name: string): MemoryRegion {
  const origin = fields.bytes(`${name}.origin`, 0, ADDRESS_SPACE - 8);
  return { origin, size: fields.bytes(`${name}.size`, 8, ADDRESS_SPACE - origin) };
}

function programmerOf(fields: Fields): Programmer {
  const name = (path: string): string | undefined =>
    fields.has(path) ? fields.text(path, "a name", /^\w[\w .-]*$/) : undefined;
  const isFileName = (value: unknown): boolean => typeof value === "string" && /^\w[\w./-]*$/.test(value);
  const files = (path: string): string[] =>
    fields.read(path, "a list of file names", (value) =>
      Array.isArray(value) && value.length > 0 && value.every(isFileName) ? value : undefined,
    );
  return {
    drive: name("programmer.drive"),
    openocd: fields.has("programmer.openocd") ? files("programmer.openocd") : undefined,
    pyocd: name("programmer.pyocd"),
    probeRs: name("programmer.probeRs"),
  };
}

function resolveTarget(declaration: Declaration, declarations: Declarations): Target {
  const fields = new Fields(lineageOf(declaration, declarations));
  const { name } = declaration;
  const description = fields.has("description") ? fields.text("description", "one line", /^\P{Cc}*$/u) : "";
  if (fields.text("platform", '"cortex-m" or "node"', /^(cortex-m|node)$/) === "node") {
    return {
      name,
      description,
      platform: "node",
      module: fields.has("module") ? fields.path("module") : undefined,
    };
  }
  return {
    name,
    description,
    platform: "cortex-m",
    module: fields.path("module"),
    core: fields.text("core", 'a core such as "cortex-m4"', /^cortex-m\d+[a-z]*$/),
    flash: regionOf(fields, "flash"),
    ram: regionOf(fields, "ram"),
    stackSize: fields.bytes("stackSize", 512, ADDRESS_SPACE - 8),
    interruptCount: fields.read("interruptCount", `an integer from 0 to ${MAX_INTERRUPTS}`, (value) =>
      typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_INTERRUPTS
        ? value
        : undefined,
    ),
    model: fields.has("model") ? fields.path("model") : undefined,
    emulator: fields.has("emulator")
      ? { machine: fields.text("emulator.machine", "the name of a QEMU machine", /^\w[\w.-]*$/) }
      : undefined,
    programmer: fields.has("programmer") ? programmerOf(fields) : undefined,
  };
}

function boardsOf(declarations: Declarations): Declaration[] {
  const boards = [...declarations.values()].filter(({ fields }) => fields.abstract !== true);
  return boards.sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/** The targets that an app in `folder` can be built for, in order of name. */
export function listTargets(folder: string = process.cwd()): Target[] {
  const declarations = discoverDeclarations(folder);
  return boardsOf(declarations).map((board) => resolveTarget(board, declarations));
}

export function findTarget(name: string, folder: string): Target {
  const declarations = discoverDeclarations(folder);
  const boards = boardsOf(declarations);
  const found = declarations.get(name.toLowerCase());
  if (found && boards.includes(found)) return resolveTarget(found, declarations);
  const problem = found ? "is only for boards to inherit from" : "is not a known target";
  throw new BuildError(
    "UNKNOWN_TARGET",
    `${JSON.stringify(name)} ${problem}. Choose one of: ${boards.map((board) => board.name).join(", ")}.\n` +
      "For another board, add its target package to the app's dependencies.",
  );
}
