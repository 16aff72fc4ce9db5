import prettyBytes from "pretty-bytes";

console.log(prettyBytes(1337), prettyBytes(65_536, { binary: true }));
