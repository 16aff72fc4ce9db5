console.log("a,b,,c,".split(","), "a,b,c".split(",", 2), "abc".split(""), "abc".split());
console.log("".split(","), "".split(""), "a--b---c".split("--"));
const text = "one two one";
for (const replacement of ["1", "", "[$&]", "$$", "$`", "$'", "$1"]) {
  console.log(text.replace("one", replacement), "|", text.replaceAll("one", replacement));
}
console.log(text.replaceAll("one", (match, offset, whole) => `${match.length}@${offset}/${whole.length}`));
console.log("abc".replaceAll("", "-"), "abc".replace("", "-"), "aaa".replaceAll("aa", "b"));
console.log(
  text.replace("absent", () => {
    throw new Error("not called");
  }),
);
