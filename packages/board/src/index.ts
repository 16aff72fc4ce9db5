import type { FullBoard } from "@solder-os/hal";
import { createHostBoard } from "@solder-os/targets-node";

/** The host. `solder build` replaces this whole module with the chosen target's, so it exports no other value. */
export const board: FullBoard = createHostBoard();
