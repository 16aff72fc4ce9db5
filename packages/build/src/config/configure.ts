import { dirname } from "node:path";
import { Catalog, namesOf } from "../targets/catalog.js";
import { findCustomTarget } from "../targets/custom-targets.js";
import { discoverProject, type OnInput, type Project } from "../targets/discovery.js";
import type { Entry } from "../targets/entry.js";
import { resolveTarget } from "../targets/resolve.js";
import { fold, suggest } from "../targets/suggest.js";
import type { Target } from "../targets/target.js";
import { declareMbedOptions, MbedApp, macrosOf } from "./mbed-app.js";
import { declareOption, fullName, identifierFor } from "./option.js";
import { applyBlocks, type Block, blocksIn, type OnUnknown, readChanges } from "./overrides.js";
import { type Change, Settings } from "./settings.js";
import { STORAGE_TYPE } from "./storage-keys.js";
import { targetOptions } from "./target-options.js";
import {
  declareUpdateOptions,
  isUpdateOption,
  ownerInSection,
  UPDATE,
  updateSetting,
} from "./update-options.js";

export const APP = "app";
const LABEL_FIELDS = ["labels", "labels_add", "labels_remove"];

export interface Configuration {
  /** As it is declared. */
  readonly target: Target;
  readonly settings: Settings;
  readonly appFolder: string;
  /** The `name` of each folder's `solder.json`. */
  readonly owners: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

function mbedLabelsOf(declaration: Entry): string[] {
  return declaration.get("mbedLabels")?.names() ?? [];
}

function ownerOf(file: Entry, project: Project): string {
  const name = file.get("name");
  if (name === undefined) {
    if (file !== project.app)
      file.get("config")?.fail('a package with options needs a "name" to put before theirs.');
    return file === project.app ? APP : "";
  }
  const owner = identifierFor(name, name.text());
  if (fold(owner) === "target" || (fold(owner) === APP && file !== project.app)) {
    name.fail(`the name "${owner}" is taken. Choose another.`);
  }
  return owner;
}

/** A package may be installed twice, as when the app and this command each have a copy. The nearest one counts. */
function distinctFiles(project: Project): Map<Entry, string> {
  const files = new Map<Entry, string>();
  for (const file of [...(project.app ? [project.app] : []), ...project.packages]) {
    const owner = ownerOf(file, project);
    if (owner === "" || ![...files.values()].includes(owner)) files.set(file, owner);
  }
  return files;
}

function refuseUnknown(settings: Settings, owner: string): OnUnknown {
  return (entry) => {
    const advice = settings.suggest(entry.key, owner, ' Declare it under "config", or see "solder config".');
    entry.fail(`there is no option ${JSON.stringify(entry.key)}.${advice}`);
  };
}

/** A package may set the options of another, which the app need not have installed. */
function refuseUnknownOfInstalled(settings: Settings, owner: string): OnUnknown {
  return (entry) => {
    const named = entry.key.includes(".") ? entry.key.split(".")[0] : owner;
    const isInstalled =
      named === "" ||
      settings.all.some(({ option }) => fold(option.owner) === fold(named) && !isUpdateOption(option));
    if (isInstalled) refuseUnknown(settings, owner)(entry);
  };
}

function fileBlocks(settings: Settings, file: Entry, owner: string): Block[] {
  const isApp = owner === APP;
  const onUnknown = (isApp ? refuseUnknown : refuseUnknownOfInstalled)(settings, owner);
  return blocksIn(file).map((block) => ({
    label: block.key,
    setBy: `${isApp ? APP : `package ${owner}`.trim()} (${block.key})`,
    changes: readChanges(settings, block.members(), owner, "solder", onUnknown),
  }));
}

function updateBlocks(settings: Settings, app: Entry): Block[] {
  const section = app.get(UPDATE);
  if (section === undefined) return [];
  const changes = section
    .members()
    .flatMap((entry) =>
      readChanges(
        settings,
        [entry],
        ownerInSection(settings, entry.key),
        "solder",
        refuseUnknown(settings, UPDATE),
      ),
    );
  return [{ label: "*", setBy: `${APP} (${UPDATE})`, changes }];
}

/** An image that crashed and halted would never be rolled back. */
function resetOnFaultForUpdates(settings: Settings): void {
  const setting = settings.get("target.resetOnFault");
  const key = updateSetting(settings, "key");
  if (key.value !== undefined && setting.setBy === "default")
    Object.assign(setting, { value: true, setBy: `${UPDATE}.key`, entry: key.entry });
}

function targetBlocks(settings: Settings, lineage: readonly Entry[], project: Project): Block[] {
  return lineage.toReversed().map((declaration) => {
    const fields = [...LABEL_FIELDS, "stackSize"].flatMap((field) => declaration.get(field) ?? []);
    const entries = [...fields, ...(declaration.get("overrides")?.members() ?? [])];
    const refuse = declaration.file === project.app?.file ? refuseUnknown : refuseUnknownOfInstalled;
    const storage = declaration.get("storage")?.members() ?? [];
    const changes = [
      ...readChanges(settings, storage, "storage", "solder", refuse(settings, "storage")),
      ...readChanges(settings, entries, "target", "solder", refuse(settings, "target")),
    ];
    return { label: "*", setBy: `target ${declaration.key}`, changes };
  });
}

/** A block that can never apply is most likely misspelt. It may also be for a board that is not installed. */
function idleBlockWarnings(app: Entry | undefined, catalog: Catalog, blocks: readonly Block[]): string[] {
  if (app === undefined || blocksIn(app).every(({ key }) => key === "*")) return [];
  const declared = [...catalog.declarations, ...catalog.chipFacts].flatMap((declaration) => [
    ...namesOf(declaration),
    ...mbedLabelsOf(declaration),
    ...LABEL_FIELDS.flatMap((field) => declaration.get(field)?.names() ?? []),
  ]);
  const added = blocks
    .flatMap(({ changes }) => changes)
    .flatMap(({ setting, value }) =>
      fullName(setting.option) === "target.labels" ? (value as string[]) : [],
    );
  const known = [...declared, ...added];
  return blocksIn(app)
    .filter(({ key }) => key !== "*" && !known.map(fold).includes(fold(key)))
    .map(
      ({ key, place }) =>
        `${place}: no target has the name or label ${JSON.stringify(key)}.${suggest(key, known, "")}`,
    );
}

function checkRequired(settings: Settings): void {
  for (const { option, value } of settings.all) {
    if (!option.required || value !== undefined) continue;
    const fix = `"target_overrides": { "*": { "${fullName(option)}": … } }`;
    option.declaration?.fail(`${fullName(option)} needs a value. Add this to the app's solder.json: ${fix}`);
  }
}

/** Settles every option for an app in `folder`: a package's default, then the target's word, then the app's. */
export function configure(targetName: string, folder: string, onInput?: OnInput): Configuration {
  const project = discoverProject(folder, onInput);
  const { app, mbedApp } = project;
  const catalog = new Catalog(project);
  const { declarations: lineage, generated } = catalog.lineageOf(catalog.board(targetName));
  const target = resolveTarget({ declarations: lineage, generated });
  const files = distinctFiles(project);
  const appOwner = app ? ownerOf(app, project) : APP;

  const settings = new Settings(macrosOf(target));
  for (const option of targetOptions(target)) settings.declare(option);
  for (const [file, owner] of files) {
    for (const entry of file.get("config")?.members() ?? [])
      settings.declare(declareOption(owner, entry, "solder"));
  }
  if (mbedApp) declareMbedOptions(settings, mbedApp, appOwner);
  declareUpdateOptions(settings, app);
  const mbed = mbedApp && new MbedApp(settings, mbedApp, appOwner);

  const packages = [...files].filter(([file]) => file !== app).reverse();
  const targets = targetBlocks(settings, lineage, project);
  // A target's labels choose among the blocks of a package, and its values then override theirs.
  const isLabel = ({ setting }: Change): boolean => setting === settings.get("target.labels");
  const blocks = [
    ...targets.map((block) => ({ ...block, changes: block.changes.filter(isLabel) })),
    ...packages.flatMap(([file, owner]) => fileBlocks(settings, file, owner)),
    ...targets.map((block) => ({ ...block, changes: block.changes.filter((change) => !isLabel(change)) })),
    ...(mbed?.blocks ?? []),
    ...(app ? [...updateBlocks(settings, app), ...fileBlocks(settings, app, appOwner)] : []),
  ];
  const applied = applyBlocks(settings, blocks, lineage.flatMap(namesOf), lineage.flatMap(mbedLabelsOf));
  checkRequired(settings);
  if (target.platform === "cortex-m") resetOnFaultForUpdates(settings);

  const custom = findCustomTarget(project.customTargets, targetName);
  const named = [...(app ? [app] : []), ...project.packages].filter((file) => file.get("name"));
  return {
    target,
    settings,
    appFolder: project.folder,
    owners: new Map(named.map((file) => [dirname(file.file), ownerOf(file, project)])),
    warnings: [
      ...idleBlockWarnings(appOwner === APP ? app : undefined, catalog, blocks),
      ...(mbed?.finish(applied, settings.get(STORAGE_TYPE)) ?? []),
      ...(custom ? [`${custom.place}: this is not read. The declaration in solder.json counts.`] : []),
    ],
  };
}
