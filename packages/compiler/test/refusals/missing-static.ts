const settings = {};
Object.defineProperty(settings, "level", { value: 1 }); // refused: defineProperty
console.log(settings.level);
