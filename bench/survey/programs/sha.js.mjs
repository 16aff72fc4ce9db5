import sha from "sha.js";

console.log(sha("sha256").update("firmware").digest("hex"));
