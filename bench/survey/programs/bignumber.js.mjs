import BigNumber from "bignumber.js";

console.log(new BigNumber("0.1").plus("0.2").toString(), new BigNumber(1).dividedBy(3).toFixed(10));
