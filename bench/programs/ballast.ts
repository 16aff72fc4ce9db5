// Links littlefs and never runs it.
import { logToFiles } from "./log-files.js";

if (performance.now() > 1e9) console.log(logToFiles());
