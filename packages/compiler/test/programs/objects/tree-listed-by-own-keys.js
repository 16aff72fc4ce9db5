// `tree[name]` seems to give `Object`, whose members cannot be listed. It never does.
const tree = { sensor: { heat: 1, light: 2 }, motor: {} };

for (const name of ["sensor", "constructor", "motor"]) {
  if (Object.hasOwn(tree, name)) console.log(name, Reflect.ownKeys(tree[name]));
}
