console.log("log", 1);
console.error("error", { code: 2 });
console.warn("%d warnings", 3);
console.info("info", [4]);
console.debug("debug");
console.log();
