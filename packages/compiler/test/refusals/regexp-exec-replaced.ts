const digits = /\d/;
digits.exec = () => null;
console.log(digits.test("1")); // refused: exec
