class Base {
  id = 1;
}
class Derived extends Base {
  constructor(mode) {
    const read = () => this.id;
    if (mode === "early") read();
    if (mode !== "never") super();
    if (mode === "twice") super();
    if (mode === "return") return;
    if (mode !== "never") this.copy = read();
  }
}
for (const mode of ["fine", "early", "never", "twice", "return"]) {
  try {
    console.log(new Derived(mode));
  } catch (error) {
    console.log(mode, error.name);
  }
}
