export { createHostBoard } from "./board.js";
export { FolderFileSystem } from "./folder-file-system.js";
export { HostLink, type HostLinkOptions } from "./network/link.js";
