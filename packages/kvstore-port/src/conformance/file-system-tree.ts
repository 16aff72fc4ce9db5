import { assertElements, assertEqual } from "@solder-os/testing";
import { type FileSystem, OpenFlag } from "../file-system.js";
import { StorageStatus } from "../status.js";
import { CREATE, emptyInfo, type FileSystemCase, list, load, sample, save } from "./file-system-rig.js";

const { ok, closed, exists, invalidArgument, isDirectory, nameTooLong, notDirectory, notEmpty, notFound } =
  StorageStatus;

/** Every call that takes a path must give the status. The root must hold the file "a". */
function assertRefused(files: FileSystem, path: string, status: number): void {
  assertEqual(files.open(path, OpenFlag.read), status, `open "${path}"`);
  assertEqual(files.open(path, CREATE), status, `create "${path}"`);
  assertEqual(files.stat(path, emptyInfo()), status, `stat "${path}"`);
  assertEqual(files.remove(path), status, `remove "${path}"`);
  assertEqual(files.makeDirectory(path), status, `makeDirectory "${path}"`);
  assertEqual(files.openDirectory(path), status, `openDirectory "${path}"`);
  assertEqual(files.rename("a", path), status, `rename to "${path}"`);
  assertEqual(files.rename(path, "b"), status, `rename from "${path}"`);
}

function pathCases(it: FileSystemCase): void {
  it('refuses a path with an empty name, "." or ".."', (files) => {
    files.makeDirectory("d");
    save(files, "a", sample(1));
    for (const path of [".", "..", "../a", "d/..", "d/../a", "./a", "/", "/a", "d/", "d//a", "none/../a"]) {
      assertRefused(files, path, invalidArgument);
    }
    assertElements(list(files, ""), ["a:1", "d/:0"], "root");
  });

  it("refuses a path through a file, or through nothing", (files) => {
    save(files, "a", sample(1));
    assertRefused(files, "a/b", notDirectory);
    assertRefused(files, "none/b", notFound);
  });

  it("keeps long names, their case and their spaces", (files, remount) => {
    const names = [".dot", "Mixed.Case", "UPPER", "a b", "lower.txt", "n".repeat(208), "été"];
    for (const name of names) save(files, name, sample(1));
    assertEqual(files.open("n".repeat(2000), CREATE), nameTooLong, "open a name of 2000");
    const expected = names.map((name) => `${name}:1`);
    assertElements(list(remount(), ""), expected, "root");
  });

  it("either tells names apart by case, or takes them for one file", (files) => {
    save(files, "name", sample(1));
    const ignoresCase = files.stat("NAME", emptyInfo()) === ok;
    save(files, "NAME", sample(2));
    assertEqual(list(files, "").length, ignoresCase ? 1 : 2, "count of files");
    assertEqual(load(files, "name").length, ignoresCase ? 2 : 1, "size");
  });
}

function directoryCases(it: FileSystemCase): void {
  it("describes a file, a directory and the root", (files) => {
    files.makeDirectory("d");
    save(files, "d/a", sample(600));
    const info = emptyInfo();
    assertEqual(files.stat("d/a", info), ok, "stat");
    assertElements([info.name, info.isDirectory, info.size], ["a", false, 600], "file");
    assertEqual(files.stat("d", info), ok, "stat");
    assertElements([info.name, info.isDirectory, info.size], ["d", true, 0], "directory");
    assertEqual(files.stat("", info), ok, "stat");
    assertElements([info.name, info.isDirectory, info.size], ["", true, 0], "root");
  });

  it("makes nested directories, and lists each entry once", (files, remount) => {
    assertElements(list(files, ""), [], "empty root");
    assertEqual(files.makeDirectory("d"), ok, "makeDirectory");
    assertEqual(files.makeDirectory("d/e"), ok, "makeDirectory");
    const expected = ["e/:0"];
    for (let index = 10; index < 24; index++) {
      save(files, `d/file-number-${index}`, sample(index));
      expected.push(`file-number-${index}:${index}`);
    }
    assertElements(list(remount(), "d"), expected, "directory");
  });

  it("makes no directory where something is", (files) => {
    files.makeDirectory("d");
    save(files, "a", sample(1));
    for (const path of ["", "d", "a"]) assertEqual(files.makeDirectory(path), exists, `make "${path}"`);
  });

  it("lists only a directory, and only while it is open", (files) => {
    save(files, "a", sample(1));
    assertEqual(files.openDirectory("a"), notDirectory, "open a file");
    assertEqual(files.openDirectory("b"), notFound, "open nothing");
    const directory = files.openDirectory("");
    assertEqual(files.read(directory, 0, new Uint8Array(1)), closed, "read");
    files.close(directory);
    assertEqual(files.readDirectory(directory, emptyInfo()), closed, "readDirectory");
  });

  it("removes a file and an empty directory for good, and nothing else", (files, remount) => {
    files.makeDirectory("d");
    save(files, "d/a", sample(1));
    assertEqual(files.remove("d"), notEmpty, "remove a full directory");
    assertEqual(files.remove("d/a"), ok, "remove a file");
    assertEqual(files.remove("d/a"), notFound, "remove it again");
    assertEqual(files.remove("d"), ok, "remove an empty directory");
    assertEqual(files.remove(""), invalidArgument, "remove the root");
    assertElements(list(remount(), ""), [], "root");
  });
}

function renameCases(it: FileSystemCase): void {
  it("replaces a file by a rename, for good", (files, remount) => {
    files.makeDirectory("d");
    save(files, "d/old", sample(900));
    save(files, "new", sample(20, 7));
    assertEqual(files.rename("new", "d/old"), ok, "rename");
    const later = remount();
    assertElements(load(later, "d/old"), sample(20, 7), "file");
    assertElements(list(later, ""), ["d/:0"], "root");
    assertElements(list(later, "d"), ["old:20"], "directory");
  });

  it("keeps a file that is renamed to itself", (files) => {
    save(files, "a", sample(5));
    assertEqual(files.rename("a", "a"), ok, "rename");
    assertElements(load(files, "a"), sample(5), "file");
  });

  it("moves a directory with its content", (files, remount) => {
    files.makeDirectory("d");
    files.makeDirectory("e");
    save(files, "d/a", sample(5));
    assertEqual(files.rename("d", "e/f"), ok, "rename");
    const later = remount();
    assertElements(load(later, "e/f/a"), sample(5), "file");
    assertElements(list(later, ""), ["e/:0"], "root");
  });

  it("changes nothing by a rename that it refuses", (files) => {
    files.makeDirectory("d");
    files.makeDirectory("e");
    save(files, "a", sample(5));
    save(files, "e/b", sample(6));
    assertEqual(files.rename("none", "a"), notFound, "rename nothing");
    assertEqual(files.rename("a", "d"), isDirectory, "rename a file to a directory");
    assertEqual(files.rename("d", "a"), notDirectory, "rename a directory to a file");
    assertEqual(files.rename("d", "e"), notEmpty, "rename to a full directory");
    assertEqual(files.rename("d", "d/f"), invalidArgument, "rename a directory into itself");
    assertEqual(files.rename("", "f"), invalidArgument, "rename the root");
    assertEqual(files.rename("d", ""), invalidArgument, "rename to the root");
    assertElements(list(files, ""), ["a:5", "d/:0", "e/:0"], "root");
    assertElements(list(files, "e"), ["b:6"], "directory");
  });
}

export function treeCases(it: FileSystemCase): void {
  pathCases(it);
  directoryCases(it);
  renameCases(it);
}
