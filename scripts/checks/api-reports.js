import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { readPackages } from "./packages.js";

/**
 * Compares each package's `api/` folder with its built declarations.
 * @param {string} root
 * @returns {string[]} the problems
 */
export function checkApiReports(root) {
  return readPackages(root).flatMap(({ folder, manifest }) => {
    const current = extractReports(join(root, folder), manifest);
    const recorded = readReports(join(root, folder, "api"));
    return [...new Set([...current.keys(), ...recorded.keys()])]
      .filter((file) => current.get(file) !== recorded.get(file))
      .map((file) => `${folder}/api/${file} is out of date: run \`npm run api\` and review the change`);
  });
}

/**
 * @param {string} root
 * @param {string[]} names the packages' folders, or none for all
 */
export function updateApiReports(root, names = []) {
  for (const { folder, manifest } of readPackages(root)) {
    if (names.length > 0 && !names.some((name) => folder === `packages/${name}`)) continue;
    const reports = extractReports(join(root, folder), manifest);
    const destination = join(root, folder, "api");
    rmSync(destination, { recursive: true, force: true });
    mkdirSync(destination);
    for (const [file, text] of reports) writeFileSync(join(destination, file), text);
  }
}

/**
 * @param {string} folder
 * @returns {Map<string, string>} each file's text
 */
function readReports(folder) {
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return new Map(
    files.map((file) => [file, readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n")]),
  );
}

/**
 * One report for each entry in the package's `exports`.
 * @param {string} folder
 * @param {import("./packages.js").Manifest} manifest
 */
function extractReports(folder, manifest) {
  const scratch = mkdtempSync(join(tmpdir(), "solder-api-"));
  try {
    for (const [subpath, target] of Object.entries(manifest.exports ?? {})) {
      const types = typeof target === "string" ? undefined : target.import?.types;
      if (!types) continue;
      const name = subpath === "." ? "index" : subpath.slice(2).replaceAll("/", "-");
      extract(folder, join(folder, types), name, scratch);
    }
    return readReports(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/**
 * @param {string} folder the package
 * @param {string} declarations
 * @param {string} name
 * @param {string} destination
 */
function extract(folder, declarations, name, destination) {
  if (!existsSync(declarations)) throw new Error(`${declarations} is missing: run \`npm run build\` first`);
  const compilerOptions = {
    target: "ESNext",
    module: "ESNext",
    moduleResolution: "Bundler",
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      newlineKind: "lf",
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: destination,
        reportTempFolder: destination,
        includeForgottenExports: true,
      },
    },
  });
  Extractor.invoke(config, {
    localBuild: true,
    // Its messages are advice on doc comments. Errors in the types are for `tsc` to report.
    messageCallback(message) {
      message.handled = true;
    },
  });
}
