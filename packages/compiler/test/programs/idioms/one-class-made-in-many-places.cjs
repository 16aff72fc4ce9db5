const { faultOf } = require("./library/errors.module.cjs");

function show(path) {
  try {
    const { code, text, isFatal } = faultOf(path);
    console.log(code, text, isFatal);
  } catch (error) {
    console.log(`${error}`);
  }
}

for (const path of ["a/very/long/path", "logs/", "a/", "bad/block", "logENOENT", "log"])
  setTimeout(() => show(path));
