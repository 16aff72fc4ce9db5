import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";

/** @import { Package } from "./packages.js" */

/**
 * @typedef {object} Export
 * @property {string} name
 * @property {ts.Declaration[]} declarations None for what another package declares.
 * @property {string} [home] The name of the package that declares it.
 * @property {boolean} [isOnlyABase] It is not exported itself, but something that is has its members.
 */

/**
 * Reads the built declarations of all the packages at once, and checks no types, so it is quick.
 * @param {string} root
 * @param {Package[]} packages
 * @returns {(member: Package) => Map<string, Export[]>} a package's exports, by the specifier that imports them
 */
export function readExports(root, packages) {
  const files = packages.flatMap((member) => entriesOf(root, member).map(({ file }) => file));
  const program = ts.createProgram(files, {
    noLib: true,
    types: [],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  const checker = program.getTypeChecker();
  return (member) =>
    new Map(
      entriesOf(root, member).map(({ specifier, file }) => {
        const source = program.getSourceFile(file);
        const module = source && checker.getSymbolAtLocation(source);
        const symbols = module ? checker.getExportsOfModule(module) : [];
        return [specifier, describe(checker, symbols, `/${member.folder}/dist/`)];
      }),
    );
}

/**
 * The entry `./cli` only serves a package's own command.
 * @param {string} root
 * @param {Package} member
 */
function entriesOf(root, { folder, manifest }) {
  return Object.entries(manifest.exports ?? {}).flatMap(([subpath, target]) => {
    const types = typeof target === "string" ? undefined : target.import?.types;
    if (!types || subpath === "./cli") return [];
    const file = join(root, folder, types);
    if (!existsSync(file)) throw new Error(`${file} is missing: run \`npm run build\` first`);
    return [{ specifier: posix.join(manifest.name, subpath), file }];
  });
}

/**
 * @param {ts.TypeChecker} checker
 * @param {ts.Symbol[]} symbols
 * @param {string} ownFolder
 * @returns {Export[]}
 */
function describe(checker, symbols, ownFolder) {
  /** @param {ts.Symbol} symbol */
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  /** @param {ts.Symbol} symbol */
  const ownDeclarations = ({ declarations = [] }) =>
    declarations.filter((declaration) => declaration.getSourceFile().fileName.includes(ownFolder));

  /** @type {Export[]} */
  const found = symbols.map((symbol) => ({
    name: symbol.name,
    declarations: ownDeclarations(resolve(symbol)),
    home: resolve(symbol)
      .declarations?.[0].getSourceFile()
      .fileName.match(/([^/]+)\/dist\//)?.[1],
  }));
  const seen = new Set(symbols.map(resolve));
  for (const { declarations } of found) {
    for (const { expression } of declarations.flatMap(basesOf)) {
      const named = checker.getSymbolAtLocation(expression);
      const base = named && resolve(named);
      if (!base || seen.has(base) || ownDeclarations(base).length === 0) continue;
      seen.add(base);
      found.push({ name: base.name, declarations: ownDeclarations(base), isOnlyABase: true });
    }
  }
  return found.sort((one, other) => one.name.localeCompare(other.name, "en"));
}

/** @param {ts.Declaration} declaration */
function basesOf(declaration) {
  const hasBases = ts.isClassDeclaration(declaration) || ts.isInterfaceDeclaration(declaration);
  const clauses = hasBases ? (declaration.heritageClauses ?? []) : [];
  return clauses.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword).flatMap(({ types }) => types);
}
