import type { Configuration } from "./config/configure.js";
import type { Places } from "./config/constants.js";
import { appStartOf, type Layout, planLayout } from "./firmware/layout.js";
import type { OnInput } from "./targets/discovery.js";
import { appLayout } from "./update/layouts.js";
import { readUpdate, type Update } from "./update/section.js";

export interface ImagePlan {
  /** Undefined for Node. */
  readonly layout?: Layout;
  /** Present if the app can be updated. */
  readonly update?: Update;
  readonly places: Places;
}

/** Where the configuration puts the app, and what it keeps clear of. */
export function planImage({ target, settings }: Configuration, onInput: OnInput = () => {}): ImagePlan {
  if (target.platform !== "cortex-m") return { places: {} };
  const update = readUpdate(target, settings, onInput);
  const plain = planLayout(target, settings, onInput);
  if (update === undefined) return { layout: plain, places: { appStart: appStartOf(plain) } };
  const layout = appLayout(plain, update, Number(settings.get("target.bootloaderRam").value));
  const { slotsEnd, handOver } = update;
  return { layout, update, places: { appStart: appStartOf(layout), slotsEnd, handOver } };
}
