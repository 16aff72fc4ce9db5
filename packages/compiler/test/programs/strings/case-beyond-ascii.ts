const words = ["Éclair", "straße", "ÿµ", "Привет", "Ωμέγα", "Łódź", "×÷", "日本"];
function show(word) {
  const upper = word.toUpperCase();
  const lower = word.toLowerCase();
  console.log(upper, lower, upper.length - word.length);
}
for (const word of words) {
  show(word);
}
const sameWord = (a, b) => a.toLowerCase() === b.toLowerCase();
console.log(sameWord("ÄRGER", "ärger"));
console.log(sameWord("STRASSE", "straße"));
console.log(sameWord("МИР", "мир"));
