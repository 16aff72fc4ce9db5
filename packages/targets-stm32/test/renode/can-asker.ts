import { board } from "@solder-os/board";
import { Can } from "@solder-os/drivers";
import { assertElements, assertEqual, test } from "@solder-os/testing";

test("the other board answers each frame", async () => {
  using can = new Can(board.can({ tx: "PA12", rx: "PA11" }), { bitRate: 500_000 });
  can.filter([{ id: 0x1000_0000, mask: 0x1000_0000, isExtended: true }]);
  await new Promise((resolve) => setTimeout(resolve, 20));
  // Renode's hub crashes at a frame with no data.
  for (let length = 1; length <= 8; length++) {
    const bytes = Array.from({ length }, (_, index) => 0xf0 + index);
    await can.send({ id: 0x100 + length, data: Uint8Array.from(bytes) });
    const { id, data } = await can.receive({ timeout: 100 });
    assertEqual(id, 0x1000_0100 + length, "id");
    assertElements(data, bytes.reverse(), "data");
  }
});
