import { board } from "@solder-os/board";
import { Can } from "@solder-os/drivers";

const can = new Can(board.can({ tx: "PB9", rx: "PB8" }), { bitRate: 500_000 });
for (;;) {
  const { id, data } = await can.receive();
  // The other board's filter must drop this one.
  await can.send({ id, data });
  await can.send({ id: 0x1000_0000 + id, isExtended: true, data: data.reverse() });
}
