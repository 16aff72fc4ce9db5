import Fraction from "fraction.js";

console.log(new Fraction(1, 3).add("1/6").toFraction(), new Fraction(0.75).mul(2).toString());
