import { board } from "@solder-os/board";
import { monitor } from "./monitor.js";

await monitor(board, (line) => console.log(line));
