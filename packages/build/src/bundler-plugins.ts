import type { Plugin } from "esbuild";
import { boardDefaults } from "./board-defaults.js";
import { certificateFiles } from "./certificate-files.js";
import type { Configuration } from "./config/configure.js";
import { configConstants } from "./config/constants.js";
import { generatedModules } from "./generated-modules.js";
import { networkModule } from "./network-module.js";
import type { SimOptions } from "./node-bundle.js";
import { solderPackages } from "./solder-packages.js";
import { systemModule } from "./system-module.js";
import type { OnInput } from "./targets/discovery.js";

interface PluginOptions {
  readonly appStart: number | undefined;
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
    configConstants(configuration, options.appStart),
    systemModule(entry, target),
    ...(target.platform === "cortex-m"
      ? [boardDefaults(entry, sim !== undefined), networkModule(entry, settings, sim?.hostNetwork === true)]
      : []),
    generatedModules(target),
    certificateFiles,
    solderPackages(target),
  ];
}
