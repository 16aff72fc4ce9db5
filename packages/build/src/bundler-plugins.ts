import type { Plugin } from "esbuild";
import { boardDefaults } from "./board-defaults.js";
import { certificateFiles } from "./certificate-files.js";
import type { Configuration } from "./config/configure.js";
import { configConstants, type Places } from "./config/constants.js";
import { generatedModules } from "./generated-modules.js";
import { networkModule } from "./network-module.js";
import type { SimOptions } from "./node-bundle.js";
import { solderPackages } from "./solder-packages.js";
import { systemModule } from "./system-module.js";
import type { OnInput } from "./targets/discovery.js";
import { updateModules } from "./update/modules.js";
import type { Update } from "./update/section.js";

interface PluginOptions {
  readonly places: Places;
  readonly update?: Update;
  readonly sim: SimOptions | undefined;
  readonly onInput: OnInput;
}

function reportInputs(onInput: OnInput): Plugin {
  return {
    name: "solder-inputs",
    setup: (bundler) => bundler.onLoad({ filter: /./, namespace: "file" }, ({ path }) => void onInput(path)),
  };
}

/** What gives an app its target's modules. */
export function bundlerPlugins(
  entry: string,
  configuration: Configuration,
  options: PluginOptions,
): Plugin[] {
  const { target, settings } = configuration;
  const { sim } = options;
  return [
    reportInputs(options.onInput),
    configConstants(configuration, options.places),
    systemModule(entry, target),
    ...(target.platform === "cortex-m"
      ? [
          boardDefaults(entry, sim !== undefined),
          networkModule(entry, settings, sim?.hostNetwork === true),
          updateModules(entry, options.update),
        ]
      : []),
    generatedModules(target),
    certificateFiles,
    solderPackages(target),
  ];
}
