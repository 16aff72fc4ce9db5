import { HeapBlockDevice } from "@solder-os/blockdevice";
import { kvStoreSuite } from "@solder-os/kvstore-port/conformance";
import { DeviceKey, SecureStore, TDBStore } from "../../src/index.js";

const newDevice = () => new HeapBlockDevice({ size: 4096, eraseSize: 256, programSize: 4 });

kvStoreSuite("TDBStore", (body) => {
  const device = newDevice();
  body(() => new TDBStore(device));
});

kvStoreSuite("SecureStore", (body) => {
  const external = newDevice();
  const internal = newDevice();
  const random = (bytes: Uint8Array) => bytes.fill(7);
  new DeviceKey(new TDBStore(internal)).generateRootOfTrust(random);
  body(() => {
    const rollbackStore = new TDBStore(internal);
    return new SecureStore({
      store: new TDBStore(external),
      rollbackStore,
      deviceKey: new DeviceKey(rollbackStore),
      random,
    });
  });
});
