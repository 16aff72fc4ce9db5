import { board } from "@solder-os/board";
import { Led } from "@solder-os/drivers";
import { decodeText, encodeUri } from "@solder-os/ndef";
import { NfcController, Nfct, Type4Tag } from "@solder-os/nfc";

const led = new Led(board.led);
let reads = 0;

const tag = new Type4Tag({
  onRead: () => [encodeUri(`https://example.com/tap/${++reads}`)],
  // A record that is not text throws, and so the phone's write is refused.
  onWrite: (records) => console.log(`The tag was given the text "${decodeText(records[0]).text}"`),
});

const nfc = new NfcController(new Nfct(board), {
  applications: [tag],
  onConnect: () => led.on(),
  onDisconnect: () => led.off(),
  onError: (error) => console.log(`Refused: ${error}`),
});
nfc.startDiscovery();
console.log("Waiting for a phone");
