import { z } from "zod";

const Reading = z.object({ name: z.string(), value: z.number().min(0) });
console.log(Reading.parse({ name: "light", value: 3 }).value, Reading.safeParse({ name: 1 }).success);
