import ms from "ms";

for (const setting of ["2 days", "1.5h", "-200", "90 S", "soon"]) console.log(setting, ms(setting));
console.log(ms(60000), ms(-3 * 3600000), ms(90000, { long: true }));
try {
  ms(Number.NaN);
} catch (error) {
  console.log(error.message);
}
