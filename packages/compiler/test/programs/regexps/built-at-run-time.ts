function topicPattern(filter: string, flags: string): RegExp {
  const escaped = filter.replace(/[.*?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replaceAll("+", "([^/]+)").replace("#", "(?<rest>.*)")}$`, flags);
}

for (const flags of ["", "iu"]) {
  const pattern = topicPattern("home/+/v1.0/#", flags);
  console.log(String(pattern), pattern.exec("Home/küche/v1.0/a/b")?.join("|"), pattern.test("home/x/v1x0/a"));
}
console.log("a.b".search("\\."), "xAAy".match("(.)\\1")?.[0], new RegExp(/a{2,3}?/, "g").flags);

for (const source of ["(", "a**", "[z-a]", "(?<n>a)\\k<m>", "a{1", "\\8]"]) {
  try {
    console.log(RegExp(source).source);
  } catch (error) {
    console.log(source, error instanceof SyntaxError);
  }
}
