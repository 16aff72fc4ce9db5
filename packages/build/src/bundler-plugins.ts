import type { Plugin } from "esbuild";
import { boardDefaults } from "./board-defaults.js";
import { certificateFiles } from "./certificate-files.js";
import type { Configuration } from "./config/configure.js";
import { configConstants } from "./config/constants.js";
import { generatedModules } from "./generated-modules.js";
import { solderPackages } from "./solder-packages.js";
import { systemModule } from "./system-module.js";
import type { OnInput } from "./targets/discovery.js";

interface PluginOptions {
  readonly appStart: number | undefined;
  readonly isOnModel: boolean;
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
  const { target } = configuration;
  return [
    reportInputs(options.onInput),
    configConstants(configuration, options.appStart),
    systemModule(entry, target),
    ...(target.platform === "cortex-m" ? [boardDefaults(entry, options.isOnModel)] : []),
    generatedModules(target),
    certificateFiles,
    solderPackages(target),
  ];
}
