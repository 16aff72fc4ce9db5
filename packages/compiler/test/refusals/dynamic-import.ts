async function load(name: string) {
  return await import(name); // refused: import
}
load("plugin").then(console.log);
