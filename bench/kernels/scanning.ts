const SENTENCES = [
  "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47",
  "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A",
  "$GPGSA,A,3,04,05,,09,12,,,24,,,,,2.5,1.3,2.1*39",
];

function checksumOf(sentence: string): number {
  const end = sentence.indexOf("*");
  let checksum = 0;
  for (let i = 1; i < end; i++) checksum ^= sentence.charCodeAt(i);
  return checksum;
}

/** Adds up the digits of each field, read as one number. */
function sumOfFields(sentence: string): number {
  let sum = 0;
  let field = 0;
  for (let i = 0; i < sentence.length; i++) {
    const character = sentence[i];
    if (character >= "0" && character <= "9") {
      field = field * 10 + (sentence.charCodeAt(i) - 48);
    } else if (character === "," || character === "*") {
      sum += field;
      field = 0;
    }
  }
  return sum;
}

let total = 0;
for (let round = 0; round < 900; round++) {
  const sentence = SENTENCES[round % SENTENCES.length];
  if (sentence.startsWith("$GP")) total = (total + checksumOf(sentence) + sumOfFields(sentence)) % 1_000_003;
}
console.log(total);
console.log("done");
setTimeout(() => {}, 3_600_000);
