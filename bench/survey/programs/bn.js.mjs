import BN from "bn.js";

console.log(new BN("dead", 16).mul(new BN("123456789012345678901234567890", 10)).toString(10));
