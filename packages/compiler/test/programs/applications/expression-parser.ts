function tokenize(text) {
  return [..."+-*/()"]
    .reduce((spaced, sign) => spaced.replaceAll(sign, ` ${sign} `), text)
    .split(" ")
    .filter(Boolean);
}
const precedence = { "+": 1, "-": 1, "*": 2, "/": 2 };
const operations = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
function operand(tokens) {
  const token = tokens.shift();
  if (token === "-") return { sign: "*", left: -1, right: operand(tokens) };
  if (token === "(") {
    const inner = expression(tokens, 1);
    if (tokens.shift() !== ")") throw new SyntaxError("expected )");
    return inner;
  }
  if (Number.isNaN(Number(token))) throw new SyntaxError(`unexpected ${token}`);
  return Number(token);
}
function expression(tokens, minimum) {
  let left = operand(tokens);
  while (precedence[tokens[0]] >= minimum) {
    const sign = tokens.shift();
    left = { sign, left, right: expression(tokens, precedence[sign] + 1) };
  }
  return left;
}
const evaluate = (node) =>
  typeof node === "number" ? node : operations[node.sign](evaluate(node.left), evaluate(node.right));
for (const text of ["1+2*3", "(1+2)*-3/4", "8-3-2", "-0", "1/0", "(1", "2*"]) {
  try {
    console.log(text, evaluate(expression(tokenize(text), 1)));
  } catch (error) {
    console.log(text, error.message);
  }
}
