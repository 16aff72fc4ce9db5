import { filter, map, of } from "rxjs";

of(1, 2, 3, 4)
  .pipe(
    filter((value) => value % 2 === 0),
    map((value) => value * 10),
  )
  .subscribe((value) => console.log(value));
