class Words extends RegExp {} // refused: extended
console.log(new Words("a").test("a"));
