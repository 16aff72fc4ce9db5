console.log(/[\w--\d]/v.test("a")); // refused: v flag
