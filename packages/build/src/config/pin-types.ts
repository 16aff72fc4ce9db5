import { askBoardPins } from "../mistakes/board-pins.js";
import type { Configuration } from "./configure.js";

export const PINS_FILE = "solder.pins.d.ts";

/** The declarations with which editors complete the target's pin names, if it lists them. */
export async function pinTypes(configuration: Configuration): Promise<string | undefined> {
  const pins = await askBoardPins(configuration);
  if (pins === undefined) return undefined;
  const members = [...new Set(pins.names)].map((name) => `    ${JSON.stringify(name)}: true;\n`).join("");
  return `// Written by "solder config --write --target BOARD", for ${JSON.stringify(configuration.target.name)}.
import "@solder-os/hal";

declare module "@solder-os/hal" {
  interface PinNames {
${members}  }
}
`;
}
