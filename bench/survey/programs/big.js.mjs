import Big from "big.js";

console.log(new Big("0.1").plus("0.2").toString(), new Big(1).div(3).toFixed(10));
