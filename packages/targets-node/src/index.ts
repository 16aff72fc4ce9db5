export { createHostBoard } from "./board.js";
export { FolderFileSystem } from "./folder-file-system.js";
