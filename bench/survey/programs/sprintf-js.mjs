import sprintfJs from "sprintf-js";

console.log(sprintfJs.sprintf("%-6s %05.1f %04x", "light", 3.25, 255));
