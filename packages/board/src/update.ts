// The host's. For a board, `solder build` replaces this whole module with one that opens the slots that it has placed.

import type { KVStore } from "@solder-os/kvstore-port";
import { UpdateError, type Updater } from "@solder-os/update";

export interface DefaultUpdaterOptions {
  /** With it, a download also resumes after a reset. */
  readonly store?: KVStore;
}

/** The updater for the slots, the key and the board's name that the `update` section of `solder.json` gives. */
export function defaultUpdater(_options: DefaultUpdaterOptions = {}): Updater {
  throw new UpdateError(
    "UNSUPPORTED",
    "Node has no slots: run the app on a board, or on its model with --sim",
  );
}
