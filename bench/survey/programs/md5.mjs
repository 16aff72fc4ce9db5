import md5 from "md5";

console.log(md5("firmware"));
