export { FileBlockDevice, type FileOptions } from "./file.js";
