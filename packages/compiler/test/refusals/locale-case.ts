console.log("i".toLocaleUpperCase("tr")); // refused: locales
