import camelCase from "camelcase";

console.log(camelCase("sample-rate_hz"), camelCase("low power", { pascalCase: true }));
