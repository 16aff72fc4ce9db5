const LETTERS = "\\p{L}+";
console.log(new RegExp(LETTERS, "u").test("a")); // refused: literal
