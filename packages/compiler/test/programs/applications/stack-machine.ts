const instructions = {
  push: (machine, value) => machine.stack.push(value),
  load: (machine, name) => machine.stack.push(machine.variables[name]),
  store(machine, name) {
    machine.variables[name] = machine.stack.pop();
  },
  add: ({ stack }) => stack.push(stack.pop() + stack.pop()),
  multiply: ({ stack }) => stack.push(stack.pop() * stack.pop()),
  jumpIf(machine, target) {
    if (machine.stack.pop()) machine.at = target;
  },
};
function run(source, variables) {
  const program = source.split(";").map((line) => line.trim().split(" "));
  const machine = { stack: [], variables, at: 0 };
  while (machine.at < program.length) {
    const [name, operand] = program[machine.at++];
    instructions[name](machine, Number.isNaN(+operand) ? operand : +operand);
  }
  return variables;
}
const countDown = "load n; push -1; add; store n; load n; jumpIf 0";
console.log(run(`load x; load n; multiply; store x; ${countDown}`, { x: 1, n: 20 }));
console.log(run(`load x; load n; add; store x; ${countDown}`, { x: "!", n: 5 }));
