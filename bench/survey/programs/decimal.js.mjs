import Decimal from "decimal.js";

console.log(new Decimal("0.1").plus("0.2").toString(), new Decimal(1).dividedBy(3).toFixed(10));
