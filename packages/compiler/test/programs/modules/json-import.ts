import settings from "./settings.json";

console.log(settings.name, settings.gains.length, Object.keys(settings.limits));
settings.gains.push(4);
console.log(settings);
