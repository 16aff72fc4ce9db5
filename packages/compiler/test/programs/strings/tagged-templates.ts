function show(strings, ...values) {
  console.log([...strings], [...strings.raw], values);
  return strings;
}
show`a${1}b\n${[2]}`;
show`${"only"}`;
show`\unicode`;
const site = () => show`same`;
console.log(site() === site(), site() === show`same`, Object.isFrozen(site()));
console.log(String.raw`C:\dir\${x}${1 + 1}\n`);
const modem = {
  prefix: "AT",
  command(strings, value) {
    return this.prefix + strings[0] + value;
  },
};
console.log(modem.command`+BAUD=${9600}`);
