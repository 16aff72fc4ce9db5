console.log(/^\d+$/.test("123")); // refused: RegExp
