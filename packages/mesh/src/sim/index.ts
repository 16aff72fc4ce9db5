export {
  SimulatedMesh,
  type SimulatedMeshOptions,
  type SimulatedNode,
  type SimulatedNodeOptions,
} from "./mesh.js";
export { nodeCipher } from "./node-cipher.js";
