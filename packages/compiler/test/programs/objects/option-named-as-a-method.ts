// Strings have a method of this name, which firmware lacks.
const settings: Record<string, unknown> = { options: { trim: true } };
for (const name of "text,comment".split(",")) settings[name] = "";
console.log((settings.options as { normalize?: boolean }).normalize);
