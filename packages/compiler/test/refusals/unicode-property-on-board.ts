const matcher = (letters: string) => new RegExp(letters, "u"); // refused: literal
console.log(matcher("\\p{L}+").test("a"));
