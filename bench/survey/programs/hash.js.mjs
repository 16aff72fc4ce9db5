import hash from "hash.js";

console.log(hash.sha256().update("firmware").digest("hex"));
