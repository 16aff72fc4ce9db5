import createDebug from "debug";

createDebug.enable("sensor:*");
const debug = createDebug("sensor:light");
debug.log = (text) => console.log(text.includes("level 7"));
debug("level 7");
console.log(debug.enabled, createDebug("radio").enabled);
