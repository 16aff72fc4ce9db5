import { board } from "@solder-os/board";

const port = board.serial({ tx: "PA2", rx: "PA3" });
port.configure(115_200);
for (const letter of "AT\r") {
  while (port.writeByte(letter.charCodeAt(0)) < 0) {}
}
