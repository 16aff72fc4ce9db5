// Each side of the `&&` comes to a boolean, which the branch would test again.
function subject(n) {
  const isDigit = n >= 48 && n <= 57;
  return isDigit ? n - 48 : -1;
}
for (let n = 0; n < 99; n++) console.log(subject(n));
