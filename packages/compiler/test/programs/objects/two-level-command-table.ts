const commands: Record<string, Record<string, () => number>> = { net: { up: () => 1 } };
const [group, name] = "net up".split(" ");
console.log(commands[group][name]());
const calls: Record<string, { caller: string }> = { net: { caller: "me" } };
console.log(calls[group].caller);
