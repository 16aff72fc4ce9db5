import {
  BufferedBlockDevice,
  ChainingBlockDevice,
  HeapBlockDevice,
  ProfilingBlockDevice,
  readPartitions,
  SlicingBlockDevice,
  writePartitions,
} from "@solder-os/blockdevice";
import { blockDeviceSuite } from "@solder-os/kvstore-port/conformance";

const chain = new ChainingBlockDevice([
  new HeapBlockDevice({ eraseSize: [512, 1024], programSize: 16, readSize: 4 }),
  new HeapBlockDevice({ size: 2048, eraseSize: 512 }),
]);
writePartitions(chain, [{ type: 0x83, address: 512, size: 3072 }]);
const open = () =>
  new ProfilingBlockDevice(new BufferedBlockDevice(new SlicingBlockDevice(chain, readPartitions(chain)[0])));
blockDeviceSuite((body) => body(open(), open));
