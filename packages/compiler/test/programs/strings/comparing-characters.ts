// A character that is compared with a literal is compared by its code unit.
for (const text of ["a,0:9", "é€,😀", ""]) {
  let line = "";
  for (const index of [-1, 0, 0.5, 1, 2, 3, 4, 5, Number.NaN]) {
    const character = text[index];
    const results = [
      character === ",",
      "€" === character,
      character >= "0",
      character < ":",
      "a" <= character,
    ];
    line += `${results.map(Number).join("")} `;
    switch (character) {
      case "9":
      case "\ud83d":
        line += "! ";
    }
  }
  console.log(line);
}

let at = 0;
const text = "ab";
const first = text[at];
at++;
console.log(first === "a", text[at] === "a");
