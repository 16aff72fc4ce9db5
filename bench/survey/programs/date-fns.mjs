import { addDays, differenceInHours, format } from "date-fns";

const start = new Date(1_700_000_000_000);
console.log(format(addDays(start, 40), "yyyy-MM-dd HH:mm EEE"), differenceInHours(addDays(start, 2), start));
