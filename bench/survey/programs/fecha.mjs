import fecha from "fecha";

console.log(
  fecha.format(new Date(1_700_000_000_000), "YYYY-MM-DD HH:mm ddd"),
  fecha.parse("2024-02-29", "YYYY-MM-DD").getTime(),
);
